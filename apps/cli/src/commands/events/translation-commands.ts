import type { Client, SampleEvent } from '@redress/client';
import { quote, refusal, type EventTrial, type Value } from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, commandGroup, loadLayout, withClient, type AccessOptions } from '../client-command.js';
import { addKindCommands } from '../definition-commands.js';
import { assignmentsIn } from '../input/assignments.js';
import { count } from '../input/option-values.js';
import { safeLine } from '../output/safe-text.js';

interface TryOptions extends AccessOptions {
  readonly trap?: string;
  readonly alert?: string;
  readonly recent?: number;
  readonly source: string;
  readonly enterprise?: string;
  readonly resolved?: boolean;
  readonly annotation?: readonly string[];
}

async function sampleOf(client: Client, parts: readonly string[], options: TryOptions): Promise<SampleEvent> {
  const { trap, alert, recent, source, enterprise = '' } = options;
  const given = [...assignmentsIn(parts)];
  if (trap !== undefined) {
    return { kind: 'trap', source, oid: trap, enterprise, bindings: given.map(([oid, value]) => ({ oid, value })) };
  }
  if (alert !== undefined) {
    const labels = { alertname: alert, ...Object.fromEntries(given) };
    const annotations = Object.fromEntries(assignmentsIn(options.annotation ?? []));
    return { kind: 'alert', source, status: options.resolved ? 'resolved' : 'firing', labels, annotations };
  }
  if (!recent) throw refusal('badRequest', 'Name a sample with --trap, --alert or --recent.');
  const event = (await client.events.recent({ limit: recent }))[recent - 1]?.event;
  if (event) return event;
  throw refusal('badSample', `Line ${recent} of "redress events recent" has no event that could be tried.`);
}

async function trialLines({ passed, match }: EventTrial): Promise<string[]> {
  const { details, valueText } = await loadLayout();
  const reasons = passed.map(({ translation, reason }) => safeLine(`Not ${quote(translation)}: ${reason}`));
  if (!match) return [...reasons, 'No translation matches.'];

  const settings = (values: ReadonlyMap<string, Value>) =>
    [...values].map(([field, value]) => `${field} = ${valueText(value)}`).join('\n');
  const facts = Object.entries({
    Matches: match.translation,
    Action: match.action,
    Schema: match.schema,
    Key: match.key,
    Sets: settings(match.values),
    'On a repeat': settings(match.repeatValues),
    Adjusted: match.adjustments.join('\n'),
  });
  return [...reasons, ...details(facts.filter(([, text]) => text !== ''))];
}

const tryOut = (parts: string[], options: TryOptions) =>
  withClient(options, async (client) => {
    const trial = await client.translations.try(await sampleOf(client, parts, options));
    const { match } = trial;
    const plain = match && {
      ...match,
      values: Object.fromEntries(match.values),
      repeatValues: Object.fromEntries(match.repeatValues),
    };
    return { data: { ...trial, match: plain }, lines: () => trialLines(trial) };
  });

export function addTranslationCommands(program: Command): void {
  const group = commandGroup(program, 'translation').description('list, show, delete and try translations of events');
  addKindCommands(group, 'translation');
  clientCommand(group, 'try')
    .description('say what would become of an event, and change nothing')
    .argument('[NAME=VALUE...]', "a trap's bindings by OID, or an alert's labels")
    .addOption(new Option('--trap <oid>', 'a trap with this OID, or a name such as linkDown').conflicts('alert'))
    .option('--enterprise <oid>', "the trap's enterprise")
    .option('--alert <name>', 'an alert with this name')
    .option('--resolved', 'the alert has ended')
    .option('--annotation <name=value>', 'of the alert; can be repeated', (it: string, all?: string[]) => [
      ...(all ?? []),
      it,
    ])
    .option('--source <address>', 'where it comes from', '127.0.0.1')
    .addOption(
      new Option('--recent <line>', 'the event on this line of "redress events recent"')
        .argParser(count)
        .conflicts(['trap', 'alert']),
    )
    .action(tryOut);
}
