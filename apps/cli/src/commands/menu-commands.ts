import type { Command } from 'commander';
import { clientCommand, commandGroup, withInput, type AccessOptions } from './client-command.js';
import { assignmentsIn } from './input/assignments.js';
import { safeLine } from './output/safe-text.js';

const expand = (name: string, args: string[], options: AccessOptions & { schema?: string }) =>
  withInput(options, () => {
    const values = new Map([...assignmentsIn(args)].map(([field, text]) => [field, text || null]));
    return async (client) => {
      const { items, messages } = await client.menus.expand(name, { schema: options.schema, values });
      return {
        data: { items, messages },
        lines: async () => (await import('./definitions/particulars.js')).itemLines(items).map(safeLine),
      };
    };
  });

export function addMenuCommands(program: Command): void {
  const menu = commandGroup(program, 'menu').description('use menus');
  clientCommand(menu, 'expand <name> [FIELD=VALUE...]')
    .description("show a menu's items, as they are in an entry with these values")
    .option('--schema <name>', 'the schema that the fields belong to')
    .action(expand);
}
