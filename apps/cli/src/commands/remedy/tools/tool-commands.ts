import { Option, type Command } from 'commander';
import { clientCommand, reporting } from '../../client-command.js';
import type { AdminToolOptions, UserToolOptions } from './tool-options.js';

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

const toolCommand = (program: Command, name: string) =>
  clientCommand(program, name).option('-x, --connect <server>', 'a host, or host:port, in place of --server', repeated);

const userTool = (program: Command, name: string) =>
  toolCommand(program, name)
    // The manual writes "-p parm = 10" too.
    .argument('[rest...]')
    .usage('[options]')
    .addOption(new Option('-e, --execute <macro>', 'run a macro, print its results, and exit').conflicts('initial'))
    .option('-i, --initial <macro>', 'start with a macro, and stay')
    .option('-p, --parameter <name=value>', "a value for one of the macro's parameters; can be repeated", repeated)
    .option('-d, --directory <folder>', 'look for the macro here, not in $ARHOME/arcmds, $ARPATH and the saved ones')
    .addOption(
      new Option('-s, --submit', 'start with a new entry in the initial schema').conflicts(['query', 'execute']),
    )
    .addOption(new Option('--schema <name>', 'the initial schema').env('REDRESS_SCHEMA'))
    .addOption(new Option('-q, --query').hideHelp())
    .addOption(new Option('-I, --iconic').hideHelp())
    .addOption(new Option('-n, --independent').hideHelp());

const adminPages = [
  ['-a, --active-links', 'activeLinks'],
  ['-e, --extensions', 'extensions'],
  ['-f, --filters', 'filters'],
  ['-m, --menus', 'menus'],
  ['-s, --schemas', 'schemas'],
  ['-t, --escalations', 'escalations'],
] as const;

export function addToolCommands(program: Command): void {
  userTool(program, 'aruser')
    .description('run a macro, or open the User Tool in the browser')
    .action((rest: string[], options: UserToolOptions) =>
      reporting(options, async (output) => (await import('./aruser.js')).aruser(rest, options, output)),
    );

  userTool(program, 'arascii')
    .description('the User Tool for a terminal: submit, query, view, modify, run macros')
    .action((rest: string[], options: UserToolOptions) =>
      reporting(options, async (output) => (await import('./arascii.js')).arascii(rest, options, output)),
    );

  const aradmin = toolCommand(program, 'aradmin')
    .description('open the Administrator Tool in the browser')
    .action((options: AdminToolOptions) =>
      reporting(options, async (output) => (await import('./aradmin.js')).aradmin(options, output)),
    );
  for (const [flags, key] of adminPages) {
    const others = adminPages.flatMap(([, other]) => (other === key ? [] : [other]));
    aradmin.addOption(new Option(flags, `at the ${flags.slice(6).replace('-', ' ')}`).conflicts(others));
  }
}
