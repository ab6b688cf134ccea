import { Connection, type OutgoingContext } from '@redress/client';
import { character, type InputValues } from '@redress/model';
import { startProgram, type Install } from '@redress/testing';
import pg from 'pg';
import { z } from 'zod';
import { compare, describe, type Operation } from './measure.js';
import { defineWorkload, finishedTicket, listedFields, schemaName as schema, ticket } from './workload.js';

function operationsOn({ calls }: Connection, context: OutgoingContext, valuesFor: (serial: number) => InputValues) {
  const ids: string[] = [];
  const anyId = (serial: number) => ids[(serial * 7919) % ids.length] ?? '';
  return {
    create: async (serial) =>
      ids.push((await calls.createEntry(context, { schema, values: valuesFor(serial) })).entryId),
    get: (serial) => calls.getEntry(context, { schema, entryId: anyId(serial), projection: { fields: 'all' } }),
    set: (serial) =>
      calls.setEntry(context, {
        schema,
        entryId: anyId(serial),
        values: new Map([['Details', character(`Tried ${serial}`)]]),
      }),
    list: async () => {
      const request = {
        schema,
        qualification: `'Status' = "New"`,
        sort: [],
        projection: { fields: listedFields },
        pageSize: 50,
      };
      const { entries } = await calls.listEntries(context, request);
      if (entries.length !== 50) throw new Error(`The list has ${entries.length} entries.`);
    },
  } satisfies Record<string, Operation>;
}

/** Autovacuum would get to it within a minute; neither side should be measured without statistics. */
async function analyze({ databaseUrl }: Install): Promise<void> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  await client.query('ANALYZE').finally(() => client.end());
}

/** Create, get, set and list over gRPC to an entry server, each beside the floor. */
export async function benchEntryCalls(install: Install, token: string): Promise<void> {
  await defineWorkload(install.admin);
  const server = await install.startService('entry-server');
  const floor = await startProgram('bench/floor.js', [], { REDRESS_DATABASE_URL: install.databaseUrl });
  const toServer = new Connection(server.address);
  const toFloor = new Connection(z.object({ address: z.string() }).parse(floor.report).address);

  try {
    const ours = operationsOn(toServer, { token, locale: {} }, ticket);
    const bare = operationsOn(toFloor, { token, locale: {} }, finishedTicket);
    for (const name of ['create', 'get', 'set', 'list'] as const) {
      await analyze(install);
      const [our, their] = await compare(ours[name], bare[name]);
      const ratio = (our.perSecond / their.perSecond).toFixed(2);
      console.log(`${name.padEnd(7)} ratio ${ratio}   Redress ${describe(our)}   floor ${describe(their)}`);
    }
  } finally {
    toServer.close();
    toFloor.close();
    await floor.stop();
  }
}
