import { EntitySchema } from 'typeorm';

const schema = 'redress';
const id = { type: 'bigint', primary: true, generated: 'increment' } as const;

// Tasks are JSON in text columns, since PostgreSQL's JSON types refuse U+0000 and half a surrogate pair.

/** A row for each write that asked for tasks. The writer adds it, and the relay turns it into jobs. */
const outbox = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'outbox',
  columns: {
    queue: { type: 'text', primary: true },
    id,
    created: { type: 'timestamptz' },
    kinds: { type: 'text', array: true },
    tasks: { type: 'text', array: true },
  },
});

/**
 * A row for each task, until it is done. Its state is `waiting`, `queued`, `running` or `parked`. A queued or running
 * job belongs to its `batch` until `held_until`, and after that to whoever queues it again.
 */
const jobs = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'jobs',
  columns: {
    id,
    queue: { type: 'text' },
    kind: { type: 'text' },
    task: { type: 'text' },
    created: { type: 'timestamptz' },
    state: { type: 'text' },
    due: { type: 'timestamptz' },
    batch: { type: 'uuid', nullable: true },
    heldUntil: { type: 'timestamptz', nullable: true, name: 'held_until' },
    attempts: { type: 'integer' },
    reason: { type: 'text', nullable: true },
  },
  indices: [
    { name: 'jobs_due', columns: ['queue', 'kind', 'due', 'id'], where: `state <> 'parked'` },
    { name: 'jobs_held', columns: ['queue', 'kind', 'heldUntil'], where: 'held_until IS NOT NULL' },
  ],
});

export const outboxTables = [outbox, jobs];
