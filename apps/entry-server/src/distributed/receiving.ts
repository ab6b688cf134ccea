import { randomUUID } from 'node:crypto';
import { assertOpenTo } from '@redress/access';
import { checkExpression, convertForField, isoText, operandsOf } from '@redress/language';
import {
  character,
  coreFields,
  handsOver,
  isNewer,
  isSameEntry,
  quote,
  refusal,
  refuseOnError,
  rulesOf,
  type Custody,
  type Delivered,
  type Field,
  type Receipt,
  type StoredEntry,
  type UpdateTerms,
  type Value,
} from '@redress/model';
import { claimDelivery, keepReceipt } from '@redress/store';
import { admit } from '../entries/caller-changes.js';
import type { EntryCall } from '../entries/entry-call.js';
import { clearTheRest } from '../entries/merging.js';
import { assertRegular } from '../entries/value-checks.js';
import { arrivingValues, keepOnlyNewNotes, takeFiles } from './arriving-values.js';
import { whereabouts } from './custodies.js';
import { comesFromOwner } from './deeds.js';
import {
  follows,
  isFedBy,
  landingOf,
  lockEntry,
  notItsEntry,
  underWay,
  type Arrival,
  type Landing,
} from './landing.js';
import type { Parcel } from './parcels.js';
import { historyLine, showIn, shownFlag, type Shown } from './shown-fields.js';

const done: Delivered = { missingFiles: [] };

/** The copy that stays behind after a return is not kept in step. */
const noUpdates: UpdateTerms = {
  map: { kind: 'sameIds' },
  update: 'never',
  retrySeconds: 0,
  enforcePatterns: true,
  enforceRequired: true,
};

/** Does what a peer asks, once. The receipt is stored in the transaction that writes the entry. */
export async function receive(call: EntryCall, peerName: string, install: string, parcel: Parcel): Promise<Delivered> {
  const { delivery } = parcel;
  const { id, purpose, sender, target } = delivery;
  if (target.install !== install) {
    throw refusal('otherInstall', 'The delivery is for another install than the one at this address.');
  }
  call.distribution.answersPeer = true;
  call.distribution.via = [...new Set([...delivery.via, sender.install])];
  if (purpose === 'update') return takeUpdate(arrivalOf(call, peerName, parcel), parcel);

  const earlier = await claimDelivery(call.work, sender.install, id);
  if (earlier === 'withdrawn') throw refusal('offerWithdrawn', 'The offer came after its withdrawal.');
  if (earlier !== 'new') return { ...done, receipt: earlier };

  const arrival = arrivalOf(call, peerName, parcel);
  const delivered = purpose === 'delete' ? await takeDelete(arrival) : await takeEntry(arrival, parcel);
  // A late repeat of the other two could only do again what their sender asked for.
  const forEver = purpose !== 'dataOnly' && purpose !== 'delete';
  if (delivered.receipt) await keepReceipt(call.work, sender.install, id, delivered.receipt, forEver);
  else call.work.rehearse();
  return delivered;
}

function arrivalOf(call: EntryCall, peerName: string, { delivery }: Parcel): Arrival {
  const { catalog } = call;
  const [peer, peerId] = [catalog.named('peer').find(peerName), catalog.named('peer').idOf(peerName)];
  if (!peer || peerId === undefined) throw refusal('busy', `The peer ${quote(peerName)} was just renamed or deleted.`);
  const { schemaId, schema: name } = delivery.target;
  const renamed = peer.openSchemas.find((it) => catalog.findSchema(it.schema)?.id === schemaId)?.schema;
  const schema = assertOpenTo(peer, catalog, renamed ?? name, 'write');
  assertRegular(schema, 'place for a distributed entry');
  return { call, peer, peerId, schema, delivery };
}

function receiptFor({ delivery, schema }: Arrival, entryId: string): Receipt {
  const { epoch, version, target } = delivery;
  return { entry: whereabouts(target.install, schema, entryId), epoch, version };
}

async function takeDelete(arrival: Arrival): Promise<Delivered> {
  const { call, schema, delivery } = arrival;
  const { entryId } = delivery.target;
  const stored = await call.lock(schema, entryId, 'delete');
  if (stored && (delivery.lineage === undefined || delivery.lineage === stored.custody?.lineage)) {
    if (stored.custody?.offer?.install === delivery.sender.install) throw underWay(arrival, entryId);
    if (!isFedBy(arrival, stored.custody)) throw notItsEntry(arrival, entryId, 'delete');
    call.distribution.open(schema, entryId);
    await call.delete(schema, stored);
  }
  return { ...done, receipt: receiptFor(arrival, entryId) };
}

/** An update needs no receipt: one that is not newer than the entry changes nothing. */
async function takeUpdate(arrival: Arrival, parcel: Parcel): Promise<Delivered> {
  const { call, schema, delivery, peer } = arrival;
  const { epoch, version, masterAt, sender, target, via } = delivery;
  const stored = await lockEntry(arrival, target.entryId);
  const custody = stored?.custody;
  if (stored && custody?.offer?.install === sender.install) throw underWay(arrival, stored.id);
  if (!stored || !follows(arrival, custody)) return { ...done, unlinked: true };
  if (!isNewer(delivery, custody)) return done;

  const shown = {
    currentServer: masterAt ?? peer.name,
    ...(masterAt === undefined && { currentSchema: sender.schema }),
  };
  // What this install's own write set off is stored, and sets off nothing more.
  const how = { shown, skipFilters: via.includes(target.install) };
  const written = await write(arrival, { kind: 'copy', stored, custody }, arrivingValues(call, schema, parcel), how);
  if ('missingFiles' in written) return written;
  // The lineage changes if a data-only copy further up was taken over.
  const heirship = delivery.lineage && custody.deed === undefined && { lineage: delivery.lineage };
  await call.distribution.setCustody(schema, stored.id, { ...custody, ...heirship, epoch, version, masterAt });
  call.distribution.tell(schema, stored.id, custody.followers);
  return done;
}

async function takeEntry(arrival: Arrival, parcel: Parcel): Promise<Delivered> {
  const { call, schema, delivery } = arrival;
  assertWellFormed(arrival);
  const given = arrivingValues(call, schema, parcel);
  const ruledId = given.get(schema.field(coreFields.entryId));
  const proposedId = ruledId && 'value' in ruledId ? isoText(ruledId) : delivery.target.entryId;
  const landing = await landingOf(arrival, proposedId || undefined);
  if (landing.kind === 'ahead') return { ...done, receipt: receiptFor(arrival, landing.stored.id) };

  const written = await write(arrival, landing, given, { shown: shownOnArrival(arrival) });
  if ('missingFiles' in written) return written;
  const { entryId, wasAltered } = written;
  const custody = custodyOf(arrival, entryId, landing.kind === 'copy' ? landing.custody : undefined);
  if (custody ?? landing.kind === 'overwrite') await call.distribution.setCustody(schema, entryId, custody);
  const behind = custody?.followers.filter(({ entry }) => wasAltered || !isSameEntry(entry, delivery.sender));
  call.distribution.tell(schema, entryId, behind ?? []);
  return { ...done, receipt: receiptFor(arrival, entryId) };
}

function assertWellFormed({ delivery, schema }: Arrival): void {
  const { purpose, lineage, deed, returnTerms } = delivery;
  const isWhole =
    (purpose === 'independent') === (lineage === undefined) &&
    (purpose === 'ownership') === (returnTerms !== undefined) &&
    (handsOver(purpose) ? deed !== undefined && comesFromOwner(delivery) : deed === undefined);
  if (!isWhole)
    throw refusal('badRequest', 'The lineage, deed or return terms of the delivery do not suit its purpose.');

  // A return map that cannot work would strand the entry here.
  for (const { value } of returnTerms ? rulesOf(returnTerms.map) : []) {
    const fetches = [...operandsOf(value)].some(({ kind }) =>
      ['lookup', 'peerLookup', 'process', 'sql'].includes(kind),
    );
    if (fetches) throw refusal('badRequest', 'A return map can hold no look-up, process or SQL.');
    refuseOnError(checkExpression(value, { schema, use: 'assignment' }));
  }
}

function shownOnArrival({ call, peer, schema, delivery }: Arrival): Shown {
  const { purpose, sender, mapping, masterAt } = delivery;
  const isCopy = purpose === 'dataOnly';
  const from = { fromServer: peer.name, fromSchema: sender.schema, fromEntryId: sender.entryId, fromMapping: mapping };
  return {
    ...(purpose !== 'return' && from),
    masterFlag: shownFlag(!isCopy),
    currentServer: isCopy ? (masterAt ?? peer.name) : call.catalog.settings.serverName,
    currentSchema: isCopy ? sender.schema : schema.name,
    mappingHistory: historyLine(`${purpose} from ${peer.name}, ${sender.schema} ${sender.entryId}`),
  };
}

/** `before` is that of the copy which the delivery lands on. */
function custodyOf(arrival: Arrival, entryId: string, before: Custody | undefined): Custody | undefined {
  const { peer, peerId, schema, delivery } = arrival;
  const { purpose, lineage, deed, epoch, version, masterAt, sender, target, chain, returnTerms = noUpdates } = delivery;
  if (lineage === undefined) return undefined;
  const neighbour = { peerId, peer: peer.name, entry: sender };
  const others = before?.followers.filter(({ entry }) => !isSameEntry(entry, sender)) ?? [];
  if (purpose === 'dataOnly') {
    const kept = { deed: before?.deed, chain: before?.chain ?? [], followers: others };
    return { ...kept, role: 'copy', lineage, epoch, version, masterAt, source: neighbour };
  }

  // An entry that comes back to an earlier owner, by whatever way, has the chain that it had there.
  const place = chain.findIndex((it) => isSameEntry(it, whereabouts(target.install, schema, entryId)));
  const stays = purpose === 'copyAndDelete' ? [] : [{ ...neighbour, link: randomUUID(), terms: returnTerms }];
  const owners = place < 0 ? chain : chain.slice(0, place);
  return { role: 'master', lineage, deed, epoch, version: 0, chain: owners, followers: [...others, ...stays] };
}

/** A merge, with the schema's filters on merge. */
async function write(
  { call, schema, peerId, delivery }: Arrival,
  landing: Landing,
  given: Map<Field, Value>,
  { shown, skipFilters }: { shown: Shown; skipFilters?: boolean },
): Promise<Delivered | { entryId: string; wasAltered: boolean }> {
  const stored: StoredEntry | undefined = landing.kind === 'new' ? undefined : landing.stored;
  const { files, missing } = await takeFiles(call, schema, given, { peerId, entryId: stored?.id });
  if (missing.length > 0) return { missingFiles: missing };

  const idField = schema.field(coreFields.entryId);
  given.delete(idField);
  if (landing.kind === 'new' && landing.entryId !== undefined) given.set(idField, character(landing.entryId));
  if (landing.kind === 'copy') keepOnlyNewNotes(given, landing.stored);
  if (stored) call.distribution.open(schema, stored.id);

  const environment = call.begin(schema, 'merge', stored);
  const { change } = environment;
  const { skipPatterns, skipRequired } = delivery;
  const options = { whole: landing.kind !== 'copy', skipPatterns, skipRequired, skipFilters };
  await admit(call, environment, given, options, []);
  for (const [field, file] of files) change.set(field, convertForField(file, schema, field, call.caller.locale));
  showIn(change, shown);
  if (landing.kind === 'overwrite') await clearTheRest(call, change, landing.stored);

  const { id } = await call.write(change, options);
  return { entryId: id, wasAltered: call.pushed || [...change.sent.keys()].some((it) => change.setBy(it)) };
}
