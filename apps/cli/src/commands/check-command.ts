import type { Command } from 'commander';
import { clientCommand, withClient, type AccessOptions } from './client-command.js';
import { safeLine } from './output/safe-text.js';
import { counted } from './output/wording.js';

const check = (options: AccessOptions) =>
  withClient(options, async (client) => {
    const { findings, messages } = await client.checkDefinitions();
    const errors = findings.filter(({ severity }) => severity === 'error').length;
    if (errors > 0) process.exitCode = 1;
    return {
      data: { findings, messages },
      lines: () => [
        ...findings.map(({ severity, topic, text }) => safeLine(`${severity} (${topic}): ${text}`)),
        `${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}.`,
      ],
    };
  });

export function addCheckCommand(program: Command): void {
  clientCommand(program, 'check')
    .description('find dangling references, type errors, push loops and escalations without an index')
    .action(check);
}
