import {
  formerOwnerOf,
  peerNameOf,
  serverKey,
  type Custody,
  type PeerRef,
  type Schema,
  type StoredEntry,
} from '@redress/model';
import { dropOperations, EntryTable, pageOfCustodies } from '@redress/store';
import type { EntryCall } from '../entries/entry-call.js';
import { newLineage } from './deeds.js';
import { historyLine, show, shownFlag } from './shown-fields.js';

/** The old master may have changed hands since it was last heard of, and must not be able to catch up. */
const epochLeap = 1_000_000;
const pageSize = 200;

/** Makes a locked entry the master without asking anyone. Its own followers go on following it. */
export async function takeOver(call: EntryCall, schema: Schema, entry: StoredEntry, custody: Custody): Promise<void> {
  const { offer, source, masterAt, ...kept } = custody;
  const heirship = custody.deed === undefined && newLineage();
  const master: Custody = { ...kept, ...heirship, role: 'master', epoch: custody.epoch + epochLeap };
  if (offer) await dropOperations(call.work, [offer.operationId]);
  await call.distribution.setCustody(schema, entry.id, master);
  call.distribution.tell(schema, entry.id, master.followers);
  await show(call, schema, entry, {
    masterFlag: shownFlag(true),
    currentServer: call.catalog.settings.serverName,
    currentSchema: schema.name,
    mappingHistory: historyLine(`taken over by ${call.caller.principal.login}`),
  });
}

/** Frees the next page of a schema's entries from a peer, and counts those that became the master. */
export async function cutOff(call: EntryCall, schema: Schema, peer: string, after: string) {
  const isGone = (ref: PeerRef | undefined) => ref && serverKey(peerNameOf(call.catalog, ref)) === serverKey(peer);
  const page = await pageOfCustodies(call.work, schema, after, pageSize);
  let count = 0;
  for (const [entryId, seen] of page) {
    if (![seen.offer, seen.source, ...seen.followers].some(isGone)) continue;
    const entry = await EntryTable.of(schema).lock(call.work, entryId);
    if (!entry?.custody) continue;

    const { offer, source, followers, chain } = entry.custody;
    const custody = {
      ...entry.custody,
      followers: followers.filter((it) => !isGone(it)),
      chain: isGone(formerOwnerOf(entry.custody)) ? [] : chain,
    };
    if (isGone(offer ?? source)) {
      await takeOver(call, schema, entry, custody);
      count++;
    } else {
      await call.distribution.setCustody(schema, entryId, custody);
    }
  }
  return { count, last: page.length === pageSize ? page.at(-1)?.[0] : undefined };
}
