// The least that a server on this transport can do: decode the request, run one prepared statement, encode the answer.
import { Server, ServerCredentials, type handleUnaryCall } from '@grpc/grpc-js';
import { services, wire } from '@redress/api';
import pg from 'pg';
import { listedFields } from './workload.js';

const given = {
  'Short Description': 'text',
  'Assigned To': 'text',
  ...Object.fromEntries(
    ['Category', 'Site', 'Contact', 'Details', 'Routing', 'Reference', 'Source'].map((it) => [it, 'text']),
  ),
  Impact: 'integer',
  Urgency: 'integer',
  Priority: 'integer',
  Due: 'timestamptz',
};
const names = Object.keys(given);
const quoted = (list: string[]) => list.map((name) => `"${name}"`).join();

const pool = new pg.Pool({ connectionString: process.env.REDRESS_DATABASE_URL, max: 12 });
await pool.query(`
  CREATE SEQUENCE floor_ids;
  CREATE TABLE floor (
    "Request ID" text COLLATE "C" PRIMARY KEY DEFAULT lpad(nextval('floor_ids')::text, 15, '0'),
    "Submitter" text DEFAULT 'agent', "Last Modified By" text DEFAULT 'agent', "Status" integer DEFAULT 0,
    "Create Date" timestamptz DEFAULT now(), "Modified Date" timestamptz DEFAULT now(), "Status History" text DEFAULT '',
    ${Object.entries(given)
      .map(([name, type]) => `"${name}" ${type}`)
      .join()}) WITH (fillfactor = 90);
  CREATE INDEX ON floor ("Status")`);

type Cell = string | number | Date | null;
type Row = Record<string, Cell> & { 'Request ID': string };

const statement = (name: string, text: string) => async (values: unknown[]) =>
  (await pool.query<Row>({ name, text, values })).rows;
const insert = statement(
  'insert',
  `INSERT INTO floor (${quoted(names)}) VALUES (${names.map((_, at) => `$${at + 1}`).join()}) RETURNING "Request ID"`,
);
const select = statement('select', 'SELECT * FROM floor WHERE "Request ID" = $1');
const update = statement('update', 'UPDATE floor SET "Details" = $2, "Modified Date" = now() WHERE "Request ID" = $1');
const list = statement(
  'list',
  `SELECT "Request ID", ${quoted(listedFields)} FROM floor WHERE "Status" = 0 ORDER BY 1 LIMIT 50`,
);

function cellOf(value: wire.Value | undefined): unknown {
  return value?.kind?.$case === 'time' ? new Date(Number(value.kind.value.seconds) * 1000) : value?.kind?.value;
}

function valueOf(cell: Cell): wire.Value {
  if (cell instanceof Date)
    return { kind: { $case: 'time', value: { seconds: BigInt(Math.floor(+cell / 1000)), nanos: 0 } } };
  return {
    kind: typeof cell === 'number' ? { $case: 'integer', value: BigInt(cell) } : { $case: 'text', value: cell ?? '' },
  };
}

const entryOf = (row: Row, fields = Object.keys(row)): wire.Entry => ({
  id: row['Request ID'],
  version: 1,
  values: new Map(fields.map((name) => [name, valueOf(row[name] ?? null)])),
});

const handler =
  (answer: (request: Buffer) => Promise<{ finish(): Uint8Array }>): handleUnaryCall<Buffer, Buffer> =>
  (call, reply) =>
    void answer(call.request).then((writer) => reply(null, Buffer.from(writer.finish())), reply);

const untraced = { messages: [], trace: undefined, refused: false };
const written = (entryId: string) => ({ entryId, version: 1, entry: undefined, ...untraced });
const server = new Server({ 'grpc.enable_channelz': 0 });

server.addService(services.EntryService.definition, {
  createEntry: handler(async (bytes) => {
    const { values } = wire.CreateEntryRequest.decode(bytes);
    const [row] = await insert(names.map((name) => cellOf(values.get(name))));
    return wire.CreateEntryResponse.encode(written(row?.['Request ID'] ?? ''));
  }),
  getEntry: handler(async (bytes) => {
    const [row] = await select([wire.GetEntryRequest.decode(bytes).entryId]);
    return wire.GetEntryResponse.encode({ entry: row && entryOf(row), roles: [wire.Role.ANYONE], ...untraced });
  }),
  setEntry: handler(async (bytes) => {
    const { entryId, values } = wire.SetEntryRequest.decode(bytes);
    await update([entryId, cellOf(values.get('Details'))]);
    return wire.SetEntryResponse.encode(written(entryId));
  }),
});
server.addService(services.SearchService.definition, {
  listEntries: handler(async () => {
    const entries = (await list([])).map((row) => entryOf(row, listedFields));
    return wire.ListEntriesResponse.encode({ entries, nextPageToken: '', ...untraced });
  }),
});

server.bindAsync('127.0.0.1:0', ServerCredentials.createInsecure(), (failure, port) => {
  process.send?.(failure ? { failed: failure.message } : { ready: { address: `127.0.0.1:${port}` } });
});
process.on('disconnect', () => process.exit());
