import { eventOutcomes, type EventOutcome, type EventStatus, type RecentEvent } from '@redress/model';
import { Argument, Option, type Command } from 'commander';
import { clientCommand, commandGroup, loadLayout, withClient, type AccessOptions } from '../client-command.js';
import { count } from '../input/option-values.js';
import { safeLine } from '../output/safe-text.js';
import { hookUps, tools, type HookUpOptions, type Tool } from './hook-up.js';

async function statusLines({ listeners, counts, obstacle }: EventStatus): Promise<string[]> {
  const { table, details, timeText } = await loadLayout();
  const rows = listeners.map(({ kind, machine, host, port, accepts, engineId = '', startTime }) => [
    ...[kind, machine, host, String(port), accepts.join(', '), engineId, timeText(startTime)],
  ]);
  const names = ['received', ...eventOutcomes, 'waiting', 'overflowed'] as const;
  return [
    ...table(['Listener', 'Machine', 'Address', 'Port', 'Accepts', 'Engine id', 'Since'], rows),
    '',
    ...details(names.map((name) => [name.charAt(0).toUpperCase() + name.slice(1), String(counts[name])])),
    ...(obstacle ? ['', safeLine(`Events are waiting: ${obstacle}`)] : []),
  ];
}

async function recentLines(events: readonly RecentEvent[]): Promise<string[]> {
  const [{ table, timeText }, { readerOf }] = await Promise.all([loadLayout(), import('@redress/workflow')]);
  const rows = events.map(({ time, source, event, outcome, count, translation = '', entryId = '', reason = '' }) => {
    const name = event && readerOf(event.kind, 'name')?.({ event, time });
    return [timeText(time), source, name ?? '', outcome, String(count), translation, entryId, reason];
  });
  return table(['Time', 'Source', 'Event', 'Outcome', 'Count', 'Translation', 'Entry', 'Reason'], rows);
}

const status = (options: AccessOptions) =>
  withClient(options, async (client) => {
    const data = await client.events.status();
    return { data: { ...data }, lines: () => statusLines(data) };
  });

const recent = (options: AccessOptions & { outcome?: EventOutcome; limit: number }) =>
  withClient(options, async (client, output) => {
    const events = await client.events.recent({ outcome: options.outcome, limit: options.limit });
    if (events.length === 0) output.remark('There are no events to show.');
    return { data: { events, messages: [] }, lines: () => (events.length > 0 ? recentLines(events) : []) };
  });

const hookUp = (tool: Tool | undefined, options: AccessOptions & HookUpOptions) =>
  withClient(options, async (client) => {
    const { listeners, messages } = await client.events.status();
    const found = hookUps(listeners, tool, options);
    return {
      data: { ...Object.fromEntries(found.map(({ tool, lines }) => [tool, `${lines.join('\n')}\n`])), messages },
      lines: () => found.flatMap(({ lines }, place) => (place > 0 ? ['', ...lines] : lines)).map(safeLine),
    };
  });

export const addHookUpCommand = (parent: Command, name: string): Command =>
  clientCommand(parent, name)
    .description('print what makes Alertmanager or snmptrapd send here')
    .addArgument(new Argument('[tool]', 'only for this one').choices(tools))
    .option('--host <name>', 'the name by which the tool reaches the daemon')
    .option('--show-secrets', "fill in the token or the communities, from this command's environment")
    .action(hookUp);

export function addEventCommands(program: Command): void {
  const events = commandGroup(program, 'events').description('see the traps and alerts that come in');
  clientCommand(events, 'status').description('show the listeners, and what has become of all events').action(status);
  clientCommand(events, 'recent')
    .description('list the latest events, and what became of each')
    .addOption(new Option('--outcome <outcome>', 'only those with this outcome').choices(eventOutcomes))
    .option('--limit <count>', 'at most this many', count, 20)
    .action(recent);
  addHookUpCommand(events, 'hook-up');
}
