import type { Client } from '@redress/client';
import {
  character,
  integer,
  specialGroups,
  time,
  type FilterDraft,
  type InputValue,
  type NewField,
} from '@redress/model';

export const schemaName = 'Bench';
export const agentGroup = 100;

const texts = ['Category', 'Site', 'Contact', 'Details', 'Routing', 'Reference', 'Source'];
const { submitter, assignee } = specialGroups;
const view = [submitter, assignee].map((group) => ({ group, access: 'view' }) as const);
const change = [submitter, assignee].map((group) => ({ group, access: 'change' }) as const);

/** With the nine core fields, twenty. */
const fields: NewField[] = [
  ...[1, 3, 5, 6, 15].map((id) => ({ id, permissions: view })),
  ...[2, 4, 7, 8].map((id) => ({ id, permissions: change })),
  ...texts.map((name): NewField => ({ name, type: { kind: 'character', maxLength: 200 }, permissions: change })),
  ...['Impact', 'Urgency', 'Priority'].map((name): NewField => ({
    name,
    type: { kind: 'integer' },
    permissions: change,
  })),
  { name: 'Due', type: { kind: 'time' }, permissions: change },
];

const firing = {
  Priority: '$Impact$ * $Urgency$',
  Due: '$Create Date$ + 3600 * $Priority$',
  Routing: 'UPPER($Category$) + "/" + $Site$',
  Reference: 'LEFT($Short Description$, 12)',
  'Assigned To': '"desk"',
};

const filters: FilterDraft[] = [
  ...Object.entries(firing).map(([field, value], order): FilterDraft => ({
    name: `Set ${field}`,
    order,
    qualification: `'Status' != "Closed" AND 'Impact' > 0`,
    actions: [{ kind: 'setFields', assignments: [{ field, value }] }],
  })),
  ...Array.from({ length: 15 }, (_, at): FilterDraft => ({
    name: `Guard ${at}`,
    qualification: `'Category' = "Special ${at}" OR ('Priority' > ${100 + at} AND 'Site' LIKE "Remote%")`,
    actions: [{ kind: 'message', type: 'error', number: 10_000, text: 'Not allowed' }],
  })),
];

/** A schema whose entries only their submitter and assignee can see, with history, and 20 filters of which 5 fire. */
export async function defineWorkload(admin: Client, name = schemaName): Promise<void> {
  await admin.schemas.create({
    name,
    fields,
    permissions: [{ group: agentGroup, hidden: false }],
    indexes: [{ fields: ['Status'], unique: false }],
  });
  for (const filter of filters) {
    await admin.filters.create({
      ...filter,
      name: `${name}: ${filter.name ?? ''}`,
      schemas: [name],
      operations: ['create', 'set'],
    });
  }
}

export const ticket = (serial: number): Map<string, InputValue> =>
  new Map([
    ['Short Description', character(`Printer ${serial} does not print`)],
    ['Category', character('Hardware')],
    ['Site', character(`Building ${serial % 20}`)],
    ['Contact', character('someone@example.com')],
    ['Details', character('It has paper and toner, and shows a light, but nothing comes out of it.')],
    ['Source', character('Phone')],
    ['Impact', integer(1 + (serial % 3))],
    ['Urgency', integer(1 + (serial % 4))],
  ]);

/** The same entry as the filters leave it, for the floor, which has none. */
export const finishedTicket = (serial: number): Map<string, InputValue> =>
  new Map([
    ...ticket(serial),
    ['Priority', integer(2)],
    ['Due', time(1_800_000_000 + serial)],
    ['Routing', character('HARDWARE/Building 1')],
    ['Reference', character('Printer 1 do')],
    ['Assigned To', character('desk')],
  ]);

export const listedFields = ['Short Description', 'Status', 'Assigned To', 'Priority', 'Due', 'Create Date'];
