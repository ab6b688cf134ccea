import { EntitySchema } from 'typeorm';

type Row = Record<string, unknown>;

const schema = 'redress';
const text = { type: 'text' } as const;
const integer = { type: 'integer' } as const;
const bigint = { type: 'bigint' } as const;
const json = { type: 'jsonb' } as const;
const time = { type: 'timestamptz' } as const;
const position = { ...bigint, primary: true, generated: 'increment' } as const;

/** Events that wait for the entry server. Those of one key and translation that follow each other share a row. */
const steps = new EntitySchema<Row>({
  schema,
  name: 'event_steps',
  columns: {
    position,
    id: { type: 'uuid' },
    key: text,
    login: text,
    translationId: { ...integer, name: 'translation_id' },
    count: bigint,
    first: json,
    last: json,
    // When it was first tried. From then on it takes in no more events.
    taken: { ...time, nullable: true },
    // A write that may have happened.
    attempt: { ...json, nullable: true },
    due: time,
    obstacle: { ...text, nullable: true },
  },
  indices: [{ name: 'event_steps_key', columns: ['key', 'position'] }],
});

/** The latest entry of each key. */
const keys = new EntitySchema<Row>({
  schema,
  name: 'event_keys',
  columns: {
    key: { ...text, primary: true },
    entryId: { ...text, name: 'entry_id' },
    translationId: { ...integer, name: 'translation_id' },
    written: time,
  },
});

const counts = new EntitySchema<Row>({
  schema,
  name: 'event_counts',
  columns: { name: { ...text, primary: true }, count: bigint },
});

const recent = new EntitySchema<Row>({
  schema,
  name: 'event_recent',
  columns: { position, outcome: text, body: json },
});

/** `batch` is the last that a replica has stored, so that it can send one again when it misses the answer. */
const replicas = new EntitySchema<Row>({
  schema,
  name: 'event_replicas',
  columns: { id: { type: 'uuid', primary: true }, login: text, listeners: json, batch: bigint, seen: time },
});

/** One row, with the SNMP engine id that all replicas share. */
const engine = new EntitySchema<Row>({ schema, name: 'event_engine', columns: { id: { ...text, primary: true } } });

export const eventTables = [steps, keys, counts, recent, replicas, engine];
