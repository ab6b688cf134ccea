import { EntitySchema } from 'typeorm';

const schema = 'redress';
const escalationId = { type: 'integer', name: 'escalation_id' } as const;
const failures = { type: 'jsonb', default: [] } as const;

// The escalation daemon writes these three.

/** When each enabled escalation is next due, and what that was worked out from. */
const timers = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'escalation_timers',
  columns: {
    escalationId: { ...escalationId, primary: true },
    revision: { type: 'integer' },
    schedule: { type: 'jsonb' },
    zone: { type: 'text' },
    due: { type: 'timestamptz' },
  },
});

/** The unique index keeps a run from overlapping another of its escalation. */
const runs = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'escalation_runs',
  columns: {
    id: { type: 'bigint', primary: true, generated: 'increment' },
    escalationId,
    requestedBy: { type: 'text', name: 'requested_by', nullable: true },
    due: { type: 'timestamptz' },
    started: { type: 'timestamptz' },
    ended: { type: 'timestamptz', nullable: true },
    stopped: { type: 'boolean', default: false },
    schemasLeft: { type: 'integer', name: 'schemas_left', array: true },
    pages: { type: 'integer', default: 0 },
    afterEntry: { type: 'text', name: 'after_entry', nullable: true },
    lastEntry: { type: 'text', name: 'last_entry', nullable: true },
    matches: { type: 'bigint', default: 0 },
    actedOn: { type: 'bigint', name: 'acted_on', default: 0 },
    failed: { type: 'bigint', default: 0 },
    failures,
  },
  indices: [
    { name: 'escalation_runs_escalation', columns: ['escalationId', 'id'] },
    { name: 'escalation_runs_open', columns: ['escalationId'], unique: true, where: 'ended IS NULL' },
  ],
});

/** The matches that are still to be worked. A batch without entries stands for the else actions. */
const batches = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'escalation_batches',
  columns: {
    id: { type: 'uuid', primary: true },
    runId: { type: 'bigint', name: 'run_id' },
    schemaId: { type: 'integer', name: 'schema_id' },
    entryIds: { type: 'text', name: 'entry_ids', array: true },
  },
  indices: [{ name: 'escalation_batches_run', columns: ['runId'] }],
});

/** How far each batch has got. The entry server writes it, in the transaction that changes the entries. */
const marks = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'escalation_marks',
  columns: {
    batchId: { type: 'uuid', name: 'batch_id', primary: true },
    done: { type: 'integer', default: 0 },
    actedOn: { type: 'integer', name: 'acted_on', default: 0 },
    failed: { type: 'integer', default: 0 },
    failures,
  },
  foreignKeys: [
    {
      name: 'escalation_marks_batch',
      target: batches,
      columnNames: ['batchId'],
      referencedColumnNames: ['id'],
      onDelete: 'CASCADE',
    },
  ],
});

export const escalationTables = [timers, runs, batches, marks];
