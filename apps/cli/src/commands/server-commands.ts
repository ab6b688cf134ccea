import type { Client, Info } from '@redress/client';
import { refusal, type InfoValue } from '@redress/model';
import { Option, type Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  reporting,
  show,
  withClient,
  withInput,
  type AccessOptions,
  type Result,
} from './client-command.js';
import { assignmentsIn } from './input/assignments.js';
import { count } from './input/option-values.js';
import { safeLine } from './output/safe-text.js';
import { counted } from './output/wording.js';

const textOf = (value: InfoValue) => (typeof value === 'object' ? (value ?? []).join(' ') : String(value));

const resultOf = ({ values, items, messages }: Info): Result => ({
  data: { values, items, messages },
  lines: async () =>
    (await loadLayout()).table(
      ['Code', 'Name', 'Value', 'Remark'],
      items.map(({ code, name, value, remark = '' }) => [String(code), name, textOf(value), remark]),
    ),
});

/** One item alone is printed bare, for scripts. */
const reading = (read: 'info' | 'fullTextInfo' | 'statistics', names: string[]) => async (client: Client) => {
  const info = await client.server[read](names);
  if (names.length !== 1) return resultOf(info);
  return { ...resultOf(info), lines: () => info.items.map(({ value }) => safeLine(textOf(value))) };
};

const info = (args: string[], options: AccessOptions & { fullText?: boolean }) =>
  withInput(options, () => {
    if (!args.some((it) => it.includes('='))) return reading(options.fullText ? 'fullTextInfo' : 'info', args);
    const changes = Object.fromEntries(assignmentsIn(args));
    return async ({ server }) => resultOf(await (options.fullText ? server.setFullTextInfo : server.setInfo)(changes));
  });

const list = (options: AccessOptions & { file?: string; type: 'AR' | 'NT' }) =>
  reporting(options, async (output) => {
    const { listServers } = await import('@redress/client');
    const servers = await listServers({ file: options.file, kind: options.type });
    if (servers.length === 0) output.remark('No server is listed.');
    const rows = servers.map(({ name, address, kinds }) => [name, address, kinds.join(';')]);
    await show(output, {
      data: { servers, messages: servers.messages },
      lines: async () => (await loadLayout()).table(['Server', 'Address', 'Types'], rows),
    });
  });

const sql = (statement: string, options: AccessOptions & { limit?: number; count?: boolean }) =>
  withInput(options, () => {
    if (statement.trim() === '') throw refusal('badRequest', 'The SQL statement is empty.');
    return async (client, output) => {
      const { plainValue } = await import('@redress/client');
      const answer = await client.calls.listSql({ sql: statement, limit: options.limit, count: options.count });
      const { columns, rows, more, total } = answer;
      if (total !== undefined) output.remark(`${counted(total, 'row')} in all.`);
      else if (more || rows.length === 0) output.remark(more ? 'There are more rows.' : 'There are no rows.');
      return {
        data: { ...answer, rows: rows.map(({ values }) => values.map(plainValue)) },
        async lines() {
          const { table, valueText } = await loadLayout();
          return table(
            columns,
            rows.map(({ values }) => values.map(valueText)),
          );
        },
      };
    };
  });

export function addServerCommands(program: Command): void {
  const server = commandGroup(program, 'server').description("server information and statistics, by Remedy's codes");
  clientCommand(server, 'info [items...]')
    .description('show items by name or code, or all; set those that are given as ITEM=VALUE')
    .option('--full-text', 'the items of full-text information')
    .action(info);
  clientCommand(server, 'statistics [items...]')
    .description('show statistics, summed over all replicas; durations are in hundredths of a second')
    .action((names: string[], options: AccessOptions) => withClient(options, reading('statistics', names)));
  commandGroup(server, 'list')
    .description('list the servers in an "ar" file')
    .option('--file <path>', 'in place of $ARCONFIGDIR/ar or /etc/ar')
    .addOption(new Option('--type <type>', 'the type of server').choices(['AR', 'NT']).default('AR'))
    .option('--json', 'print the result, or the failure, as one JSON object')
    .action(list);

  clientCommand(program, 'sql <statement>')
    .description('run one SQL statement on the reporting views')
    .option('--limit <rows>', 'the most rows to show', count)
    .option('--count', 'also count the rows past the limit')
    .action(sql);
}
