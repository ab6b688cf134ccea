import { expect, onTestFinished, vi } from 'vitest';
import { connectTo, sql, tableOf } from './database.js';
import { field, newSchema, setFields, text } from './definitions.js';

export const idOf = (number) => String(number).padStart(15, '0');
export const countUp = setFields({ Count: '$Count$ + 1' });
export const every = (seconds) => ({ kind: 'interval', seconds });
export const eventually = (check) => vi.waitFor(check, { timeout: 25_000, interval: 50 });

let serial = 0;

/** A schema with entries 1 to `size`, each with a Count of 0, and ways to escalate them. */
export async function counters(install, size, rest = {}) {
  const { admin } = install;
  const schema = await newSchema(admin, [field('Count', 'integer'), text('Note', { type: { maxLength: 80 } })], rest);
  const table = await tableOf(install, schema);
  const column = `c${(await admin.fields.get(schema, 'Count')).id}`;
  if (size > 0) await admin.entries.create(schema, { Count: 0 });
  await sql(
    install,
    `INSERT INTO ${table} SELECT copy.* FROM ${table} e, generate_series(2, ${size}) n,
      jsonb_populate_record(e, jsonb_build_object('c1', lpad(n::text, 15, '0'))) copy`,
  );
  await sql(install, `SELECT setval('${table}_ids', ${size + 1}, false)`);

  return {
    schema,
    /** Creates an escalation that counts each entry up once a day, unless told otherwise, and returns its name. */
    async escalation(parts = {}) {
      const usual = { name: `Escalation ${++serial}`, schemas: [schema], schedule: every(86_400), actions: [countUp] };
      return (await admin.escalations.create({ ...usual, ...parts })).name;
    },
    /** How many entries have each Count. */
    async tally() {
      const rows = await sql(install, `SELECT ${column} AS value, count(*)::int FROM ${table} GROUP BY 1`);
      return Object.fromEntries(rows.map(({ value, count }) => [value, count]));
    },
    /** Locks a range of entries, as a slow call would. `release` can set their Count first. */
    async hold(first, last = first) {
      const client = await connectTo(install);
      onTestFinished(() => client.end());
      const range = `c1 BETWEEN '${idOf(first)}' AND '${idOf(last)}'`;
      await client.query(`BEGIN; SELECT FROM ${table} WHERE ${range} FOR UPDATE`);
      return {
        /** Resolves once this many transactions wait for the entries. */
        awaited: (count = 1) =>
          eventually(async () => {
            const waiting = `SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE '%${table} %'`;
            expect((await sql(install, waiting)).length).toBeGreaterThanOrEqual(count);
          }),
        async release(count) {
          if (count !== undefined) await client.query(`UPDATE ${table} SET ${column} = ${count} WHERE ${range}`);
          await client.query('COMMIT');
        },
      };
    },
  };
}

export const runsOf = ({ admin }, escalation) => admin.escalationRuns.list({ escalation });

/** The runs, newest first, once there are `count` or more and all have ended. */
export const endedRuns = (install, escalation, count = 1) =>
  eventually(async () => {
    const runs = await runsOf(install, escalation);
    expect(runs.length).toBeGreaterThanOrEqual(count);
    expect(runs.map(({ state }) => state)).not.toContain('running');
    return runs;
  });

/** Leaves an escalation's timer as it would be had no daemon run for so many seconds after it was due. */
export const makeOverdue = (install, name, seconds) =>
  eventually(async () => {
    const moved = await sql(
      install,
      `UPDATE redress.escalation_timers SET due = now() - $2 * interval '1 s' FROM redress.definitions d
        WHERE d.kind = 'escalation' AND d.id = escalation_id AND d.body->>'name' = $1 RETURNING due`,
      [name, seconds],
    );
    expect(moved).toHaveLength(1);
  });

/** Resolves once the daemons keep to a changed schedule, or to none. Until then a run by the old one can still start. */
export const rescheduled = (install, name, schedule?) =>
  eventually(async () => {
    const timers = await sql(
      install,
      `SELECT schedule FROM redress.escalation_timers JOIN redress.definitions d ON d.id = escalation_id
        WHERE d.kind = 'escalation' AND d.body->>'name' = $1`,
      [name],
    );
    expect(timers).toEqual(schedule ? [{ schedule }] : []);
  });
