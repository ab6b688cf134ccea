import { EntitySchema } from 'typeorm';

const schema = 'redress';
const id = { type: 'uuid', primary: true } as const;
const text = { type: 'text' } as const;
const integer = { type: 'integer' } as const;
const flag = { type: 'boolean' } as const;
const time = { type: 'timestamptz' } as const;

/**
 * A row for each operation, until it is done. Its state is `waiting`, `failed` or `timedOut`. The distributed server
 * writes it, but for what must be atomic with an entry: the entry server sets `frozen`, and clears a transfer.
 */
const pending = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'distributed_pending',
  columns: {
    id,
    position: { type: 'bigint', generated: 'increment' },
    kind: text,
    peerId: { ...integer, name: 'peer_id' },
    peer: text,
    schemaId: { ...integer, name: 'schema_id' },
    schema: text,
    entryId: { ...text, name: 'entry_id' },
    mapping: { ...text, nullable: true },
    details: { type: 'jsonb' },
    handsOver: { ...flag, name: 'hands_over' },
    // Set for an update. All changes that wait for one link share a row, and `requests` counts them.
    link: { type: 'uuid', nullable: true },
    via: { ...text, array: true },
    login: text,
    created: time,
    // When its retry time began.
    since: time,
    due: time,
    retrySeconds: { ...integer, name: 'retry_seconds' },
    state: text,
    frozen: flag,
    cancelled: flag,
    requests: integer,
    attempts: integer,
    reason: { ...text, nullable: true },
  },
  indices: [
    { name: 'distributed_pending_position', columns: ['position'], unique: true },
    { name: 'distributed_pending_link', columns: ['schemaId', 'entryId', 'link'], unique: true },
    { name: 'distributed_pending_due', columns: ['peerId', 'due', 'position'], where: `state = 'waiting'` },
  ],
});

/** The tasks of the outbox that have become operations, since a task can come twice. A row outlasts its operation. */
const intake = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'distributed_intake',
  columns: { id, time, cancelled: flag },
});

/** Which replica works for a peer, and how the peer last answered. */
const lanes = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'distributed_lanes',
  columns: {
    peerId: { ...integer, primary: true, name: 'peer_id' },
    holder: { type: 'uuid', nullable: true },
    heldUntil: { ...time, nullable: true, name: 'held_until' },
    lastContact: { ...time, nullable: true, name: 'last_contact' },
    reason: { ...text, nullable: true },
  },
});

/** What became of each delivery from another install. A row without a receipt is a tombstone. */
const receipts = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'distributed_receipts',
  columns: { install: id, id, receipt: { type: 'jsonb', nullable: true }, expires: { ...time, nullable: true } },
  indices: [{ name: 'distributed_receipts_expires', columns: ['expires'], where: 'expires IS NOT NULL' }],
});

export const distributedTables = [pending, intake, lanes, receipts];
