import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';

// One statement, so that a task on its way from one table to the other is seen in one of them.
const unfinished = `
  SELECT kind, state, reason, count(*) FROM redress.jobs WHERE state <> 'parked' GROUP BY 1, 2, 3
  UNION ALL SELECT queue, 'in the outbox', NULL, count(*) FROM redress.outbox GROUP BY 1
  UNION ALL SELECT 'full-text index', 'being built', failure, count(*) FROM redress.fulltext_indexes
    WHERE enabled AND build IS NOT NULL GROUP BY 3`;

export async function untilDrained(databaseUrl: string, patience: number): Promise<void> {
  const deadline = Date.now() + patience;
  const client = new pg.Client(databaseUrl);
  await client.on('error', () => undefined).connect();
  try {
    for (;;) {
      const { rows } = await client.query(unfinished);
      if (rows.length === 0) return;
      if (Date.now() > deadline) throw new Error(`The queues did not drain: ${JSON.stringify(rows.slice(0, 10))}`);
      await sleep(50);
    }
  } finally {
    await client.end();
  }
}
