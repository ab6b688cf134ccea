import { Help, type Command } from 'commander';
import { addArmaild } from './armaild.js';
import { addCacheCommands } from './caches/cache-commands.js';
import { addDaemonCommands } from './daemon-commands.js';
import { addDriverCommand } from './driver/driver-command.js';
import { addLicenseCommand } from './license-command.js';
import { addNetworkCommands } from './network-commands.js';
import { addToolCommands } from './tools/tool-commands.js';

/** The commands that go by Remedy's names. Add them last, as they have their own part of the help. */
export function addRemedyCommands(program: Command): void {
  const heading = "Under Remedy's names:";
  program.commands.find((command) => command.name() === 'arimport')?.helpGroup(heading);
  program.helpCommand(true).commandsGroup(heading);

  addToolCommands(program);
  addCacheCommands(program);
  addLicenseCommand(program);
  addDriverCommand(program);
  addDaemonCommands(program);
  addNetworkCommands(program);
  addArmaild(program);
  // Nearly all commands have options, and the list is narrower without that word.
  program.configureHelp({ subcommandTerm: (command) => new Help().subcommandTerm(command).replace(' [options]', '') });
}
