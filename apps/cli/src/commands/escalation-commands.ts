import type { EscalationRun } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, commandGroup, loadLayout, withClient, type AccessOptions } from './client-command.js';
import { count } from './input/option-values.js';

const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(1)} s`;

async function linesOf(runs: readonly EscalationRun[]): Promise<string[]> {
  const { table, timeText } = await loadLayout();
  const rows = runs.map((run) => [
    String(run.id),
    run.escalation,
    run.state,
    timeText(run.startTime),
    run.requestedBy ?? '',
    ...[run.latenessMs, run.durationMs].map(seconds),
    ...[run.matches, run.actedOn, run.failed].map(String),
  ]);
  const failures = runs.flatMap(({ id, firstFailures }) =>
    firstFailures.map((it) => [String(id), it.schema, it.entryId ?? '', `Error ${it.number}: ${it.reason}`]),
  );
  return [
    ...table(['Run', 'Escalation', 'State', 'Started', 'By', 'Late', 'Took', 'Matches', 'Acted on', 'Failed'], rows),
    ...(failures.length > 0 ? ['', ...table(['Run', 'Schema', 'Entry', 'Failure'], failures)] : []),
  ];
}

const run = (name: string, options: AccessOptions & { wait?: boolean }) =>
  withClient(options, async (client) => {
    const { messages, ...started } = await client.escalationRuns.start(name, { wait: options.wait });
    if (started.failed > 0 || started.state === 'stopped') process.exitCode = 1;
    return { data: { run: started, messages }, lines: () => linesOf([started]) };
  });

const runs = (escalation: string | undefined, options: AccessOptions & { limit: number }) =>
  withClient(options, async (client) => {
    const found = await client.escalationRuns.list({ escalation, limit: options.limit });
    return { data: { runs: found, messages: found.messages }, lines: () => linesOf(found) };
  });

export function addEscalationCommands(program: Command): void {
  const escalation = commandGroup(program, 'escalation').description('run escalations, and see how their runs went');
  clientCommand(escalation, 'run <name>')
    .description('start a run now')
    .option('--wait', 'wait for its end, and exit with 1 if anything in it failed')
    .action(run);
  clientCommand(escalation, 'runs [name]')
    .description('list the newest runs, with their first failures')
    .option('--limit <count>', 'how many', count, 20)
    .action(runs);
}
