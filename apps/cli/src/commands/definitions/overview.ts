import type { EditableKind, NamedKinds, Schedule, Workflow } from '@redress/model';
import { table } from '../output/layout.js';
import { counted, spaced } from '../output/wording.js';
import { hasCredential } from './distribution.js';

type Columns<Body> = Readonly<Record<string, (body: Body) => string>>;

export const joined = (words: readonly (string | number)[]): string => words.join(', ');

const twoDigits = (number: number) => String(number).padStart(2, '0');

export function scheduleText(schedule: Schedule): string {
  if (schedule.kind === 'interval') return `every ${counted(schedule.seconds, 'second')}`;
  const { hours, minute, weekdays, monthDays } = schedule;
  const days = [...weekdays, ...monthDays.map((day) => `day ${day}`)];
  const times = hours.map((hour) => `${twoDigits(hour)}:${twoDigits(minute)}`);
  return `${joined(times)} ${days.length > 0 ? `on ${joined(days)}` : 'every day'}`;
}

const workflow: Columns<Workflow> = {
  Schemas: ({ schemas }) => joined(schemas),
  Enabled: ({ enabled }) => (enabled ? 'yes' : 'no'),
};

const columns: { readonly [Kind in EditableKind]: Columns<NamedKinds[Kind]> } = {
  filter: { ...workflow, Order: ({ order }) => String(order), 'Runs on': ({ operations }) => joined(operations) },
  escalation: { ...workflow, Schedule: ({ schedule }) => scheduleText(schedule) },
  activeLink: {
    ...workflow,
    Order: ({ order }) => String(order),
    'Runs on': ({ executeOn }) => joined(executeOn.map(spaced)),
  },
  guide: { Schemas: ({ schemas }) => joined(schemas), Type: ({ type }) => spaced(type) },
  menu: { Source: ({ source }) => source.kind, Refresh: ({ refresh }) => refresh },
  calendar: { Zone: ({ zone }) => zone },
  peer: {
    Address: ({ address }) => address,
    TLS: ({ tls }) => (tls.enabled ? 'yes' : 'no'),
    Secret: (peer) => hasCredential(peer, 'hasSecret'),
    Enabled: ({ enabled }) => (enabled ? 'yes' : 'no'),
  },
  mapping: {
    From: ({ fromSchema }) => fromSchema,
    To: ({ toSchema, toServer }) => `${toSchema} at ${toServer}`,
    Mode: ({ transferMode }) => spaced(transferMode),
    Default: ({ isDefault }) => (isDefault ? 'yes' : 'no'),
    Enabled: ({ enabled }) => (enabled ? 'yes' : 'no'),
  },
  translation: {
    Order: ({ order }) => String(order),
    Event: ({ event }) => event,
    Action: ({ action }) => action,
    Schema: ({ schema }) => schema,
    Enabled: ({ enabled }) => (enabled ? 'yes' : 'no'),
  },
  adminExtension: { Groups: ({ groups }) => joined(groups) },
};

/** What a definition's line in a list says, by heading. */
export const overviewOf = <Kind extends EditableKind>(kind: Kind, body: NamedKinds[Kind]): [string, string][] => [
  ['Name', body.name],
  ...Object.entries<(body: NamedKinds[Kind]) => string>(columns[kind]).map(([heading, cell]): [string, string] => [
    heading,
    cell(body),
  ]),
];

export const overviewLines = <Kind extends EditableKind>(kind: Kind, bodies: readonly NamedKinds[Kind][]): string[] =>
  table(
    ['Name', ...Object.keys(columns[kind])],
    bodies.map((body) => overviewOf(kind, body).map(([, cell]) => cell)),
  );
