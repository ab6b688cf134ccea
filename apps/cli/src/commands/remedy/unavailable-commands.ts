import { refusal } from '@redress/model';
import type { Command } from 'commander';
import { reporting } from '../client-command.js';

const networkEvents = 'nothing that turns network events into entries';

/** What Redress has, to finish the sentence "Redress has…". */
const lacks = {
  addsnm: 'no link to SunNet Manager',
  arnvd: networkEvents,
  arnvui: networkEvents,
  arovd: networkEvents,
  arovui: networkEvents,
  arsnmd: networkEvents,
  arsnmui: networkEvents,
};

/** An old script gets the reason, whatever its arguments, and not "unknown command". */
export function addUnavailableCommands(program: Command): void {
  for (const [name, lack] of Object.entries(lacks)) {
    program
      .command(`${name} [arguments...]`, { hidden: true })
      .description(`Not available: Redress has ${lack}.`)
      .helpOption(false)
      .allowUnknownOption()
      .action((args: string[]) =>
        reporting({ json: args.includes('--json') }, () => {
          throw refusal('notAvailable', `"${name}" is not available: Redress has ${lack}.`);
        }),
      );
  }
}
