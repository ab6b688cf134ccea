import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Connection } from '@redress/client';
import { character, type EscalationRun } from '@redress/model';
import type { Install } from '@redress/testing';
import pg from 'pg';
import { round } from './measure.js';
import { defineWorkload, schemaName as schema, ticket } from './workload.js';

const count = Number(process.env.REDRESS_BENCH_ENTRIES ?? 100_000);
const name = 'Bench: mark all';
const idOf = (number: number) => String(number).padStart(15, '0');

/** Creates one entry that the user may change, and copies it. */
async function seed({ admin, databaseUrl }: Install): Promise<void> {
  await admin.calls.createEntry({ schema, values: ticket(0).set('Submitter', character('agent')) });
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    const { rows } = await client.query<{ name: string }>(
      `SELECT 'entries.s' || id AS name FROM redress.definitions WHERE kind = 'schema' AND body->>'name' = $1`,
      [schema],
    );
    const table = rows[0]?.name ?? '';
    await client.query(
      `INSERT INTO ${table} SELECT copy.* FROM ${table} e, generate_series(2, $1::int) n,
        jsonb_populate_record(e, jsonb_build_object('c1', lpad(n::text, 15, '0'))) copy`,
      [count],
    );
    await client.query('ANALYZE');
  } finally {
    await client.end();
  }
}

/** Calls per second, after a round to warm up. */
async function rateOfSetCalls(address: string, token: string): Promise<number> {
  const connection = new Connection(address);
  const set = (serial: number) =>
    connection.calls.setEntry(
      { token, locale: {} },
      { schema, entryId: idOf(1 + ((serial * 7919) % count)), values: new Map([['Details', character(`${serial}`)]]) },
    );
  try {
    await round(set);
    return (await round(set, 6)).perSecond;
  } finally {
    connection.close();
  }
}

/** Resident megabytes of the install's daemon and entry server. */
async function memoryOf({ controller }: Install): Promise<string> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-ww', '-o', 'ppid=,rss=,args=']);
  const children = stdout.split('\n').filter((line) => parseInt(line) === controller.pid);
  const sizes = ['escalation-daemon', 'entry-server'].map((service) => {
    const kilobytes = children
      .find((line) => line.includes(`${service}.js`))
      ?.trim()
      .split(/\s+/)[1];
    return `${service} ${(Number(kilobytes) / 1024).toFixed(0)} MB`;
  });
  return sizes.join(', ');
}

/** Prints the memory as the run passes each of some shares of the entries, and returns the run once it has ended. */
async function follow(install: Install): Promise<EscalationRun> {
  const shares = [0.1, 0.5, 0.9];
  for (;;) {
    const [run] = await install.admin.escalationRuns.list({ escalation: name });
    if (!run) throw new Error('The run is not listed.');
    if (run.actedOn >= count * (shares[0] ?? Infinity)) {
      shares.shift();
      console.log(`after ${String(run.actedOn).padStart(7)} entries: ${await memoryOf(install)}`);
    }
    if (run.state !== 'running') return run;
    await sleep(250);
  }
}

/** An escalation that sets a field on every entry, beside set calls that go straight to the same entry server. */
export async function benchEscalations(install: Install, token: string): Promise<void> {
  const { admin, servers } = install;
  await defineWorkload(admin);
  await seed(install);
  const calls = await rateOfSetCalls(servers.REDRESS_ENTRY_SERVERS ?? '', token);

  await admin.escalations.create({
    name,
    schemas: [schema],
    schedule: { kind: 'interval', seconds: 86_400 },
    qualification: `'Status' != "Closed"`,
    actions: [{ kind: 'setFields', assignments: [{ field: 'Details', value: '"Escalated"' }] }],
  });
  await admin.escalationRuns.start(name);
  const { durationMs } = await follow(install);
  const changed = await admin.entries.count(schema, `'Details' = "Escalated"`);
  if (changed !== count) throw new Error(`The escalation changed ${changed} of ${count} entries.`);

  const rate = (count * 1000) / durationMs;
  console.log(
    `${count} entries  ratio ${(rate / calls).toFixed(2)}   escalation ${rate.toFixed(0)}/s   set calls ${calls.toFixed(0)}/s`,
  );
}
