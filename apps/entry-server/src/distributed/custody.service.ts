import { requireAccess } from '@redress/access';
import { internalServices } from '@redress/api';
import {
  distributedUser,
  formerOwnerOf,
  quote,
  refusal,
  type CallContext,
  type CustodyCalls,
  type QueueOperations,
  type Schema,
  type StoredAddress,
  type StoredEntry,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import {
  EntryTable,
  filesOfEntry,
  installIdOf,
  noteOrigin,
  readChunk,
  readOperation,
  Store,
  type OrderTask,
} from '@redress/store';
import { Keeping } from '../attachments/attachment-settings.js';
import { receive as receiveUpload } from '../attachments/uploading.js';
import { CallRunner } from '../entries/call-runner.js';
import type { EntryCall } from '../entries/entry-call.js';
import { assertEntryId, assertRegular, noSuchEntry } from '../entries/value-checks.js';
import { uploaderFor } from './arriving-values.js';
import { mention, notMaster, shownCustody } from './custodies.js';
import { ordersFor } from './orders.js';
import { parcelOf, partsOf } from './parcels.js';
import { receive } from './receiving.js';
import { prepare } from './sending.js';
import { settle } from './settling.js';
import { show, shownStatus } from './shown-fields.js';
import { cutOff, takeOver } from './taking-over.js';

type Calls = CustodyCalls;

/** All that the distributed server does to entries. */
@Serves(internalServices.CustodyService)
export class CustodyService implements Calls {
  constructor(
    private readonly store: Store,
    private readonly runner: CallRunner,
    private readonly keeping: Keeping,
  ) {}

  queueOperations: Calls['queueOperations'] = (context, request) =>
    this.serve(context, request.user, async (call) => {
      const schema = call.catalog.schema(request.schema);
      assertRegular(schema, 'entries to distribute');
      const orders: OrderTask[] = [];
      for (const entryId of new Set(request.entryIds)) orders.push(...(await asked(call, schema, entryId, request)));
      await call.distribution.add(orders);
      return { operationIds: orders.map(({ id }) => id) };
    });

  async *prepareDelivery(context: CallContext, { operationId, install }: { operationId: string; install: string }) {
    const route = { from: await installIdOf(this.store.database), to: install };
    const { parcel } = await this.serve(context, distributedUser, async (call) => {
      const order = await readOperation(call.work, operationId);
      return { parcel: order && (await prepare(call, order, route)) };
    });
    if (parcel) for (const part of partsOf(parcel)) yield { part };
  }

  settleDelivery: Calls['settleDelivery'] = (context, { operationId, deliveryId, receipt }) =>
    this.serve(context, distributedUser, (call) => settle(call, operationId, deliveryId, receipt).then(() => ({})));

  receiveDelivery: Calls['receiveDelivery'] = async (context, requests) => {
    let peer = '';
    const parcel = await parcelOf(
      (async function* () {
        for await (const request of requests) {
          ({ peer } = request);
          yield request.part;
        }
      })(),
    );
    const install = await installIdOf(this.store.database);
    return this.serve(context, distributedUser, async (call) => ({
      delivered: await receive(call, peer, install, parcel),
    }));
  };

  async *readFile(_: CallContext, { origin, ...address }: StoredAddress & { origin: string }) {
    const { database } = this.store;
    const changed = () => refusal('busy', 'A file of the entry was replaced while it was being sent.');
    const file = (await database.work((work) => filesOfEntry(work, address))).find((it) => it.origin === origin);
    if (!file) throw changed();
    yield { part: { origin, totalBytes: file.bytes, content: new Uint8Array() } };
    for (let position = 0, sent = 0; sent < file.bytes; position++) {
      const content = await database.work((work) => readChunk(work, file.contentId, position), 'attachments');
      if (!content) throw changed();
      yield { part: { content } };
      sent += content.length;
    }
  }

  receiveFile: Calls['receiveFile'] = async (_, requests) => {
    const { database, catalogs } = this.store;
    const rest = requests[Symbol.asyncIterator]();
    const first = await rest.next();
    const { peer, part } = first.done ? { peer: '', part: undefined } : first.value;
    const peerId = (await catalogs.latest()).named('peer').idOf(peer);
    const origin = part?.origin;
    if (peerId === undefined || !part || origin === undefined) {
      throw refusal('badRequest', 'The first part of a file must give its origin.');
    }
    const chunks = (async function* () {
      yield { name: origin, totalBytes: part.totalBytes, content: part.content };
      for await (const next of { [Symbol.asyncIterator]: () => rest }) yield { content: next.part.content };
    })();
    const { contentId } = await receiveUpload(database, uploaderFor(peerId), chunks, this.keeping);
    await database.work((work) => noteOrigin(work, contentId, origin));
    return { messages: [] };
  };

  showStatus: Calls['showStatus'] = (context, { kind, status, ...address }) =>
    this.withEntry(context, address, (call, schema, entry) =>
      show(call, schema, entry, { [kind === 'update' ? 'updateStatus' : 'transferStatus']: shownStatus(status) }),
    );

  // The link to the former owner stays, since a return may yet go by it.
  stopUpdates: Calls['stopUpdates'] = (context, { link, ...address }) =>
    this.withEntry(context, address, async (call, schema, { id, custody }) => {
      if (!custody) return;
      const owner = formerOwnerOf(custody);
      const followers = custody.followers.flatMap((it) => {
        if (it.link !== link) return it;
        return it === owner ? { ...it, terms: { ...it.terms, update: 'never' as const } } : [];
      });
      await call.distribution.setCustody(schema, id, { ...custody, followers });
    });

  readCustody: Calls['readCustody'] = (context, { token, schema: name, entryId }) =>
    this.runner.serve({ ...context, token }, 'calls', async (call) => {
      const access = requireAccess(call.caller.principal, call.catalog.schema(name));
      assertEntryId(access.schema, entryId);
      const stored = await call.read(access.schema, entryId, 'set');
      if (!stored || !access.seesEntry(access.rolesOn(stored.values))) throw noSuchEntry(access.schema, entryId);
      return { custody: stored.custody && shownCustody(call.catalog, stored.custody), messages: [] };
    });

  seizeEntry: Calls['seizeEntry'] = (context, { user, schema: name, entryId }) =>
    this.serve(context, user, async (call) => {
      const schema = call.catalog.schema(name);
      assertRegular(schema, 'entries to take over');
      const entry = await EntryTable.of(schema).lock(call.work, entryId);
      if (!entry) throw noSuchEntry(schema, entryId);
      if (!entry.custody || entry.custody.role === 'master') {
        throw refusal('notDistributed', `${mention(schema, entryId)} is the master already.`, { schema: name });
      }
      await takeOver(call, schema, entry, entry.custody);
      return {};
    });

  cutOffPeer: Calls['cutOffPeer'] = (context, { user, peer, schemaId, after }) =>
    this.serve(context, user, async (call) => {
      const schema = call.catalog.schemas.get(schemaId);
      return schema?.isRegular ? cutOff(call, schema, peer, after) : { count: 0 };
    });

  private async serve<T>(context: CallContext, user: string, body: (call: EntryCall) => Promise<T>) {
    await this.store.catalogs.latest();
    return { ...(await this.runner.serveAs(user, context, body)), messages: [] };
  }

  /** Does nothing if the entry is gone. */
  private withEntry(
    context: CallContext,
    { schemaId, entryId }: StoredAddress,
    body: (call: EntryCall, schema: Schema, entry: StoredEntry) => Promise<void>,
  ) {
    return this.serve(context, distributedUser, async (call) => {
      const schema = call.catalog.schemas.get(schemaId);
      const entry = schema && (await EntryTable.of(schema).lock(call.work, entryId));
      if (schema && entry) await body(call, schema, entry);
      return {};
    });
  }
}

/** Unlike workflow, which runs on whatever entry comes, a caller is told at once if the entry does not suit. */
async function asked(call: EntryCall, schema: Schema, entryId: string, request: QueueOperations) {
  const { kind: operation, peer, toSchema } = request;
  if (operation === 'update') throw refusal('badRequest', 'Updates are queued by the changes that call for them.');
  assertEntryId(schema, entryId);
  const entry = await EntryTable.of(schema).read(call.work, entryId);
  if (!entry && !(operation === 'delete' && peer && toSchema)) throw noSuchEntry(schema, entryId);

  const orders = ordersFor(call.distribution.asking(schema, entryId), { ...request, operation }, entry);
  const custody = entry?.custody;
  if (custody && custody.role !== 'master' && (operation === 'return' || orders.some(({ order }) => order.handsOver))) {
    throw notMaster(call.catalog, schema, entryId, custody);
  }
  if (orders.length > 0) return orders;
  const lack =
    operation === 'return' ? 'was not handed over by a peer' : `has no copy${peer ? ` at ${quote(peer)}` : ''}`;
  throw refusal('notDistributed', `${mention(schema, entryId)} ${lack}.`, { schema: schema.name });
}
