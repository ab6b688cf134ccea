import type { Command } from 'commander';
import { clientCommand, reporting, type AccessOptions } from '../../client-command.js';

export interface DriverOptions extends AccessOptions {
  readonly keepGoing?: boolean;
}

export function addDriverCommand(program: Command): void {
  clientCommand(program, 'driver')
    .description('make any API call, at a prompt or from a script')
    .option('--keep-going', 'in a script, go on after a call that fails')
    .addHelpText(
      'after',
      `\nA script comes from standard input, and each answer is a line of JSON:\n  echo 'GetSchema {"name": "User"}' | redress driver`,
    )
    .action((options: DriverOptions) =>
      reporting(options, async () => (await import('./driver.js')).runDriver(options)),
    );
}
