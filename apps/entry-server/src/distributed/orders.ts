import { randomUUID } from 'node:crypto';
import {
  distributedFields,
  duplicateActions,
  formerOwnerOf,
  handsOver,
  numberIn,
  peerNameOf,
  quote,
  refusal,
  serverKey,
  textIn,
  transferModes,
  updateTimes,
  type Catalog,
  type Destination,
  type DistributedMapping,
  type DistributedWork,
  type Follower,
  type PeerRef,
  type Schema,
  type StoredEntry,
  type UpdateTime,
} from '@redress/model';
import type { Order, OrderTask } from '@redress/store';
import { obstacleTo } from '@redress/workflow';

/** Who asks for something about which entry. */
export interface Asking {
  readonly catalog: Catalog;
  readonly schema: Schema;
  readonly entryId: string;
  readonly login: string;
  readonly via: readonly string[];
}

type Particulars = Pick<Order, 'kind' | 'retrySeconds'> & Partial<Order>;

function taskFor({ catalog, schema, entryId, login, via }: Asking, to: PeerRef, own: Particulars): OrderTask {
  const id = randomUUID();
  const peer = peerNameOf(catalog, to);
  const peerId = catalog.named('peer').idOf(peer) ?? to.peerId;
  const about = { schemaId: schema.id, schema: schema.name, entryId };
  const order = { id, peerId, peer, ...about, login, via, details: {}, handsOver: false, ...own };
  return { id, kind: 'distributed', order, delaySeconds: 0, source: { schema: schema.name, entryId } };
}

/** Counted from the first change that has not been sent, which spreads the load. */
const delays: Partial<Record<UpdateTime, number>> = { immediately: 0, hourly: 3600, daily: 86_400 };

export function updateOrder(asking: Asking, follower: Follower): OrderTask | undefined {
  const { update, retrySeconds } = follower.terms;
  const delaySeconds = delays[update];
  if (delaySeconds === undefined) return undefined;
  return { ...taskFor(asking, follower, { kind: 'update', link: follower.link, retrySeconds }), delaySeconds };
}

export function ordersFor(asking: Asking, asked: Omit<DistributedWork, 'kind'>, entry?: StoredEntry): OrderTask[] {
  switch (asked.operation) {
    case 'transfer':
      return [transferOrder(asking, asked, entry)];
    case 'return': {
      const owner = entry?.custody?.role === 'master' ? formerOwnerOf(entry.custody) : undefined;
      if (!owner) return [];
      return [taskFor(asking, owner, { kind: 'return', handsOver: true, retrySeconds: owner.terms.retrySeconds })];
    }
    case 'delete':
      return deleteOrders(asking, asked, entry);
  }
}

function registered(catalog: Catalog, peer: string): PeerRef {
  const peerId = catalog.named('peer').idOf(peer);
  if (peerId === undefined) throw refusal('noSuchPeer', `There is no peer ${quote(peer)}.`, { value: peer });
  return { peerId, peer };
}

function chosenMapping({ catalog, schema }: Asking, { mapping, peer, toSchema }: Destination): DistributedMapping {
  const refuse = (text: string) => refusal('noSuchMapping', text, { schema: schema.name });
  const own = catalog
    .named('mapping')
    .all()
    .filter(({ fromSchema }) => fromSchema === schema.name);
  if (mapping !== undefined) {
    const named = own.find(({ name }) => name === mapping);
    if (named) return named;
    throw refuse(`Schema ${quote(schema.name)} has no distributed mapping ${quote(mapping)}.`);
  }

  const preferences: ((it: DistributedMapping) => boolean)[] = [
    (it) => it.toSchema === toSchema,
    (it) => it.enabled,
    (it) => it.isDefault,
  ];
  const [first, second] = preferences.reduce(
    (rest, prefers) => (rest.some(prefers) ? rest.filter(prefers) : rest),
    own.filter(({ toServer }) => peer === undefined || serverKey(toServer) === serverKey(peer)),
  );
  if (first && !second) return first;
  const route = peer === undefined ? '' : ` to ${quote(peer)}`;
  throw refuse(
    first
      ? `Schema ${quote(schema.name)} has several distributed mappings${route}, and no one default. Name the mapping.`
      : `Schema ${quote(schema.name)} has no distributed mapping${route}.`,
  );
}

/** What the command or call says wins over the entry's fields, and those win over the mapping. */
function transferOrder(asking: Asking, given: Destination, entry: StoredEntry | undefined): OrderTask {
  const { catalog, schema } = asking;
  const text = (id: number) => textIn(entry?.values.get(id))?.trim() || undefined;
  const coded = <Word>(id: number, words: readonly Word[]) => {
    const code = numberIn(entry?.values.get(id));
    if (code === undefined || words[code] !== undefined) return code === undefined ? undefined : words[code];
    const field = schema.field(id);
    const fault = `The ${schema.mention(field)} holds ${code}, but its codes go from 0 to ${words.length - 1}.`;
    throw refusal('outsideLimits', fault, schema.subject(field));
  };

  const peer = given.peer ?? text(distributedFields.toServer);
  const toSchema = given.toSchema ?? text(distributedFields.toSchema);
  const mapping = chosenMapping(asking, {
    mapping: given.mapping ?? text(distributedFields.toMapping),
    peer,
    toSchema,
  });
  const mode = coded(distributedFields.transferMode, transferModes) ?? mapping.transferMode;
  const obstacle = obstacleTo({ ...mapping, transferMode: mode });
  if (obstacle !== undefined)
    throw refusal('badRequest', `A transfer cannot have ${obstacle}.`, { schema: schema.name });
  const retrySeconds = numberIn(entry?.values.get(distributedFields.retryTime)) ?? mapping.retrySeconds;
  return taskFor(asking, registered(catalog, peer ?? mapping.toServer), {
    kind: 'transfer',
    mapping: mapping.name,
    handsOver: handsOver(mode),
    retrySeconds: Math.min(Math.max(0, Math.trunc(retrySeconds)), 2 ** 31 - 1),
    details: {
      mappingId: catalog.named('mapping').idOf(mapping.name),
      mode,
      toSchema,
      update: coded(distributedFields.whenToUpdate, updateTimes),
      duplicateAction: coded(distributedFields.duplicateAction, duplicateActions),
    },
  });
}

/** The entry's own followers, under whatever ids they have. Failing those, the very entry that is named. */
function deleteOrders(asking: Asking, asked: Omit<DistributedWork, 'kind'>, entry?: StoredEntry): OrderTask[] {
  const { catalog, schema, entryId } = asking;
  const { peer, toSchema, toEntryId = entryId } = asked;
  const { followers = [], lineage } = entry?.custody ?? {};
  const linked = followers.filter(
    (it) =>
      (peer === undefined || serverKey(peerNameOf(catalog, it)) === serverKey(peer)) &&
      (toSchema === undefined || it.entry.schema === toSchema) &&
      (toEntryId === entryId || it.entry.entryId === toEntryId),
  );
  if (linked.length > 0 || peer === undefined) {
    return linked.map(({ entry: copy, terms, ...to }) => {
      const details = { toSchema: copy.schema, toSchemaId: copy.schemaId, toEntryId: copy.entryId, lineage };
      return taskFor(asking, to, { kind: 'delete', retrySeconds: terms.retrySeconds, details });
    });
  }
  // An entry that was never distributed has no copy, and its namesake at the peer is another's.
  if (toEntryId === entryId && entry && !entry.custody) return [];
  const details = {
    toSchema: toSchema ?? schema.name,
    toEntryId,
    lineage: toEntryId === entryId ? lineage : undefined,
  };
  return [taskFor(asking, registered(catalog, peer), { kind: 'delete', retrySeconds: 0, details })];
}
