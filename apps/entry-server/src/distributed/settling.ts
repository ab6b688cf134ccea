import { randomUUID } from 'node:crypto';
import {
  formerOwnerOf,
  isNewer,
  isSameEntry,
  peerNameOf,
  quote,
  Refusal,
  type Custody,
  type Follower,
  type Receipt,
  type Schema,
  type StoredEntry,
} from '@redress/model';
import {
  clearOperation,
  EntryTable,
  failOperation,
  readOperation,
  thawOperation,
  type PendingOrder,
} from '@redress/store';
import type { EntryCall } from '../entries/entry-call.js';
import { ageOf } from './custodies.js';
import { termsOf } from './sending.js';
import { historyLine, show, shownFlag, shownStatus, type Shown } from './shown-fields.js';

interface Settling {
  readonly call: EntryCall;
  readonly order: PendingOrder;
  readonly schema: Schema;
  readonly entry: StoredEntry;
}

/** Records how a transfer or a return ended: with a receipt, or else withdrawn. A repeat does nothing. */
export async function settle(call: EntryCall, operationId: string, deliveryId: string, receipt: Receipt | undefined) {
  const { work, catalog } = call;
  const order = await readOperation(work, operationId);
  if (!order) return;
  const schema = catalog.schemas.get(order.schemaId);
  const entry = schema && (await EntryTable.of(schema).lock(work, order.entryId));
  const custody = entry?.custody;
  call.distribution.via = order.via;

  if (!order.handsOver) {
    if (schema && entry && receipt) await noteCopy({ call, order, schema, entry }, receipt);
    return clearOperation(work, order.id);
  }
  if (!schema || !entry || custody?.offer?.id !== deliveryId) {
    // Either it is settled, or the entry went with its schema while it was frozen.
    const now = await readOperation(work, operationId);
    if (!now?.frozen || now.details.offer?.id !== deliveryId) return;
    await (receipt ? clearOperation(work, order.id) : thawOperation(work, order.id));
    return;
  }

  const thawed = { ...custody, offer: undefined };
  if (receipt) return letGo({ call, order, schema, entry }, thawed, receipt);
  await call.distribution.setCustody(schema, entry.id, { ...thawed, role: 'master' });
  if (await thawOperation(work, order.id)) await show(call, schema, entry, { transferStatus: shownStatus('Canceled') });
}

function shownOnSuccess({ call, order }: Settling, { entry }: Receipt): Shown {
  const what = `${order.details.mode ?? 'return'} to ${peerNameOf(call.catalog, order)}`;
  return {
    transferStatus: shownStatus('Success'),
    toEntryId: entry.entryId,
    mappingHistory: historyLine(`${what}, ${entry.schema} ${entry.entryId}`),
  };
}

async function noteCopy(settling: Settling, receipt: Receipt): Promise<void> {
  const { call, order, schema, entry } = settling;
  const { custody } = entry;
  const { mappingId = 0, mode } = order.details;
  const mapping = call.catalog.named('mapping').get(mappingId);
  if (mode === 'dataOnly' && custody && mapping) {
    const owner = formerOwnerOf(custody);
    const { peerId, peer } = order;
    // The link to the former owner keeps its terms, since a return goes by them.
    const follower: Follower =
      owner && isSameEntry(owner.entry, receipt.entry)
        ? owner
        : {
            peerId,
            peer,
            entry: receipt.entry,
            link: randomUUID(),
            mappingId,
            terms: termsOf(mapping, mapping.map, order),
          };
    const followers = [...custody.followers.filter((it) => !isSameEntry(it.entry, receipt.entry)), follower];
    await call.distribution.setCustody(schema, entry.id, { ...custody, followers });
    if (isNewer(ageOf(custody, entry), receipt)) call.distribution.tell(schema, entry.id, [follower]);
  }
  await show(call, schema, entry, shownOnSuccess(settling, receipt));
}

/** The peer has the master now, so nothing here may fail in a way that leaves this entry one too. */
async function letGo(settling: Settling, custody: Custody, receipt: Receipt): Promise<void> {
  const { call, order, schema, entry } = settling;
  const copy: Custody = {
    ...custody,
    role: 'copy',
    epoch: custody.epoch + 1,
    version: 0,
    source: { peerId: order.peerId, peer: order.peer, entry: receipt.entry },
    chain: custody.chain.some((it) => isSameEntry(it, receipt.entry)) ? [] : custody.chain,
    followers: custody.followers.filter((it) => !isSameEntry(it.entry, receipt.entry)),
  };
  await call.distribution.setCustody(schema, entry.id, copy);

  const moves = order.details.mode === 'copyAndDelete';
  const objection = moves ? await deleteMoved(settling, copy, receipt) : undefined;
  if (objection === undefined) await clearOperation(call.work, order.id);
  else await failOperation(call.work, order.id, objection);
  if (moves && objection === undefined) return;

  call.distribution.tell(schema, entry.id, copy.followers);
  await show(call, schema, entry, {
    ...shownOnSuccess(settling, receipt),
    masterFlag: shownFlag(false),
    currentServer: peerNameOf(call.catalog, order),
    currentSchema: receipt.entry.schema,
  });
}

/** Returns why the entry stays, if a filter objects. */
async function deleteMoved({ call, order, schema, entry }: Settling, custody: Custody, receipt: Receipt) {
  call.distribution.via = [...order.via, receipt.entry.install];
  call.distribution.open(schema, entry.id);
  try {
    const stored = await call.lock(schema, entry.id, 'delete');
    await call.run.attempt(() => call.delete(schema, { ...entry, ...stored, custody }));
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    const peer = quote(peerNameOf(call.catalog, order));
    return `${peer} has the entry, but it could not be deleted here, and stays as a copy. ${thrown.message}`;
  }
}
