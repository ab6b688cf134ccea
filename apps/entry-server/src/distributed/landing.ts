import { checkQualification, mapExpression, parseQualification } from '@redress/language';
import {
  coreFields,
  isNewer,
  isSameEntry,
  peerOf,
  quote,
  refusal,
  refuseOnError,
  secondsNow,
  type Custody,
  type Delivery,
  type Expression,
  type Peer,
  type Qualification,
  type Schema,
  type StoredEntry,
} from '@redress/model';
import { findEntries, findLineage, isDiary } from '@redress/store';
import type { EntryCall } from '../entries/entry-call.js';
import { assertEntryId } from '../entries/value-checks.js';
import { mention, whereabouts } from './custodies.js';
import { comesFromOwner } from './deeds.js';

/** A delivery from a peer that has proved who it is, to a schema that is open to it. */
export interface Arrival {
  readonly call: EntryCall;
  readonly peer: Peer;
  readonly peerId: number;
  readonly schema: Schema;
  readonly delivery: Delivery;
}

/** Where a transfer or a return goes. */
export type Landing =
  | { readonly kind: 'new'; readonly entryId: string | undefined }
  /** Another entry, which it replaces. */
  | { readonly kind: 'overwrite'; readonly stored: StoredEntry }
  /** This install's copy of the same entry. It is `ahead` if it already has a later state. */
  | { readonly kind: 'copy' | 'ahead'; readonly stored: StoredEntry; readonly custody: Custody };

export const lockEntry = ({ call, schema }: Arrival, entryId: string) =>
  call.lock(schema, entryId, 'merge', schema.storedFields.filter(isDiary));

/** Whether an entry is a copy that this peer feeds. */
export const isFedBy = ({ call, peer, delivery }: Arrival, custody: Custody | undefined): boolean =>
  custody?.source !== undefined &&
  peerOf(call.catalog, custody.source) === peer &&
  custody.source.entry.install === delivery.sender.install;

export const follows = (arrival: Arrival, custody: Custody | undefined): custody is Custody =>
  isFedBy(arrival, custody) && isSameEntry(custody?.source?.entry, arrival.delivery.sender);

export const notItsEntry = ({ schema, peer }: Arrival, entryId: string, verb: string) =>
  refusal('notPeersEntry', `${mention(schema, entryId)} is not for ${quote(peer.name)} to ${verb}.`, {
    schema: schema.name,
  });

export const underWay = ({ schema }: Arrival, entryId: string) =>
  refusal('handOverUnderWay', `${mention(schema, entryId)} is still being handed over.`, { schema: schema.name });

export async function landingOf(arrival: Arrival, proposedId: string | undefined): Promise<Landing> {
  const { call, schema, delivery } = arrival;
  const { lineage, purpose, target } = delivery;
  const knownId = lineage === undefined ? undefined : await findLineage(call.work, schema, lineage);
  const known = knownId === undefined ? undefined : await lockEntry(arrival, knownId);
  if (known?.custody && known.custody.lineage === lineage) return onCopy(arrival, known, known.custody);
  if (purpose === 'return') {
    const text = `${mention(schema, target.entryId)}, to which it would return, is gone.`;
    throw refusal('noSuchEntry', text, { schema: schema.name });
  }

  if (proposedId !== undefined) assertEntryId(schema, proposedId);
  const duplicateId = delivery.match === undefined ? proposedId : await matchOf(arrival, delivery.match);
  const duplicate = duplicateId === undefined ? undefined : await lockEntry(arrival, duplicateId);
  if (duplicate && delivery.duplicateAction !== 'createNew') return onDuplicate(arrival, duplicate);

  const isTaken = proposedId === duplicateId ? duplicate : proposedId && (await lockEntry(arrival, proposedId));
  return { kind: 'new', entryId: isTaken ? undefined : proposedId };
}

function onCopy(arrival: Arrival, stored: StoredEntry, custody: Custody): Landing {
  const { schema, delivery } = arrival;
  const own = mention(schema, stored.id);
  if (isSameEntry(delivery.sender, whereabouts(delivery.target.install, schema, stored.id))) {
    throw refusal('transferLoop', `${own} cannot be transferred onto itself.`);
  }
  if (custody.role === 'handingOver') throw underWay(arrival, stored.id);
  if (custody.role === 'master') throw refusal('ownedElsewhere', `${own} is the master of the entry that was sent.`);

  if (delivery.purpose === 'dataOnly') {
    const isAhead = isNewer(custody, delivery);
    if (follows(arrival, custody)) return { kind: isAhead ? 'ahead' : 'copy', stored, custody };
    if (isAhead || !comesFromOwner(delivery)) throw notItsEntry(arrival, stored.id, 'overwrite');
  } else if (delivery.epoch <= custody.epoch) {
    throw refusal('ownedElsewhere', `${own} follows a later master than the one that was sent.`);
  }
  return { kind: 'copy', stored, custody };
}

function onDuplicate(arrival: Arrival, stored: StoredEntry): Landing {
  const { schema, delivery } = arrival;
  const { custody } = stored;
  if (delivery.duplicateAction !== 'overwrite') {
    const text = `Schema ${quote(schema.name)} already has an entry ${quote(stored.id)}${delivery.match ? ' that matches' : ''}.`;
    throw refusal('entryIdTaken', text, schema.subject(schema.field(coreFields.entryId), stored.id));
  }
  // No other install may depend on it. A copy that was once the master is the record of that entry's past.
  const standsAlone = !custody || (custody.role === 'master' && custody.followers.length === 0);
  const isItsCopy = isFedBy(arrival, custody) && custody?.deed === undefined && custody?.followers.length === 0;
  if (!standsAlone && !isItsCopy) throw notItsEntry(arrival, stored.id, 'overwrite');
  return { kind: 'overwrite', stored };
}

/** An empty field matches nothing, as `<` does with null. */
function withValues(node: Qualification, delivery: Delivery): Qualification {
  if (node.kind === 'not') return { ...node, term: withValues(node.term, delivery) };
  if (node.kind !== 'comparison') return { ...node, terms: node.terms.map((term) => withValues(term, delivery)) };
  const bound = (it: Expression): Expression => {
    if (it.kind !== 'field' || it.source !== 'current') return it;
    const value = delivery.matchValues.get(String(it.fieldId));
    return { kind: 'value', value: value && 'value' in value ? value : null };
  };
  const isNull = (it: Expression) => it.kind === 'value' && it.value === null;
  const [left, right] = [mapExpression(node.left, bound), mapExpression(node.right, bound)];
  const isEmpty = !isNull(node.left) && !isNull(node.right) && (isNull(left) || isNull(right));
  return { ...node, operator: isEmpty ? '<' : node.operator, left, right };
}

async function matchOf({ call, schema, delivery }: Arrival, match: string): Promise<string | undefined> {
  const { locale, context, catalog } = call.caller;
  const scope = { schema, anyCurrent: true, use: 'search', locale } as const;
  const environment = {
    now: secondsNow(),
    locale,
    caseSensitive: catalog.settings.caseSensitive,
    field: () => null,
    keyword: () => null,
  };
  const parsed = parseQualification(match, scope);
  if (!parsed) return undefined;
  const qualification = withValues(parsed, delivery);
  refuseOnError(checkQualification(qualification, scope));

  const query = { scope, environment, qualification, fields: [], sort: [] };
  const how = { limit: 2, lock: true, turn: `merge into ${schema.id}` };
  const [first, second] = await findEntries(call.work, context, query, how);
  if (!second) return first?.id;
  const text = `Several entries of schema ${quote(schema.name)} match the qualification of the mapping.`;
  throw refusal('multipleMatches', text, { schema: schema.name });
}
