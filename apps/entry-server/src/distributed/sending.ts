import { randomUUID } from 'node:crypto';
import {
  formerOwnerOf,
  peerNameOf,
  quote,
  refusal,
  type Catalog,
  type Custody,
  type Delivery,
  type DistributedMapping,
  type FieldMap,
  type Follower,
  type Schema,
  type StoredEntry,
  type UpdateTerms,
} from '@redress/model';
import { EntryTable, freezeOperation, type PendingOrder } from '@redress/store';
import type { EntryCall } from '../entries/entry-call.js';
import { noSuchEntry } from '../entries/value-checks.js';
import { ageOf, firstCustody, masterServerOf, mention, notMaster, whereabouts } from './custodies.js';
import { proofOf } from './deeds.js';
import { outgoingMatch, outgoingValues } from './outgoing-values.js';
import type { Parcel } from './parcels.js';

export interface Route {
  readonly from: string;
  /** The install that answers at the peer's address. */
  readonly to: string;
}

export const termsOf = (mapping: DistributedMapping, map: FieldMap, order: PendingOrder): UpdateTerms => ({
  map,
  update: order.details.update ?? mapping.update,
  retrySeconds: order.retrySeconds,
  enforcePatterns: mapping.enforcePatterns,
  enforceRequired: mapping.enforceRequired,
});

const rulesOf = ({ map, enforcePatterns, enforceRequired }: Omit<UpdateTerms, 'update'>) => ({
  custom: map.kind === 'custom',
  skipPatterns: !enforcePatterns,
  skipRequired: !enforceRequired,
});

function enabled(mapping: DistributedMapping): DistributedMapping {
  if (mapping.enabled) return mapping;
  throw refusal('mappingDisabled', `The distributed mapping ${quote(mapping.name)} is disabled.`);
}

function mappingOf(catalog: Catalog, { details, mapping: name = '', schemaId }: PendingOrder): DistributedMapping {
  const mapping = catalog.named('mapping').get(details.mappingId ?? 0);
  if (!mapping || catalog.findSchema(mapping.fromSchema)?.id !== schemaId) {
    throw refusal('noSuchMapping', `The distributed mapping ${quote(name)} was deleted, or is now for another schema.`);
  }
  return enabled(mapping);
}

/** Makes what a pending operation has to send, if anything. A hand-over freezes its entry. */
export async function prepare(call: EntryCall, order: PendingOrder, route: Route): Promise<Parcel | undefined> {
  const { id, schemaId, entryId, via, kind, details } = order;
  const schema = call.catalog.schemas.get(schemaId);
  const sender = { install: route.from, schemaId, schema: schema?.name ?? order.schema, entryId };
  const plain = { id, sender, via, epoch: 0, version: 0, chain: [], matchValues: new Map() };
  if (kind === 'delete') {
    const { toSchemaId = 0, toSchema = '', toEntryId = '', lineage } = details;
    const target = { install: route.to, schemaId: toSchemaId, schema: toSchema, entryId: toEntryId };
    return { delivery: { ...plain, purpose: 'delete', target, lineage }, values: new Map() };
  }

  const entry = schema && (await EntryTable.of(schema).lock(call.work, entryId, schema.storedFields));
  if (!schema || !entry) {
    if (kind === 'update') return undefined;
    throw schema ? noSuchEntry(schema, entryId) : refusal('noSuchSchema', `Schema ${quote(order.schema)} was deleted.`);
  }
  const sending = new Sending(call, order, route, schema, entry, plain);
  return kind === 'update' ? sending.update() : kind === 'return' ? sending.giveBack() : sending.transfer();
}

class Sending {
  constructor(
    private readonly call: EntryCall,
    private readonly order: PendingOrder,
    private readonly route: Route,
    private readonly schema: Schema,
    private readonly entry: StoredEntry,
    private readonly plain: Omit<Delivery, 'purpose' | 'target'>,
  ) {}

  async update(): Promise<Parcel | undefined> {
    const { custody } = this.entry;
    const follower = custody?.followers.find(({ link }) => link === this.order.link);
    if (!custody || !follower) return undefined;
    this.#assertAnswers(follower);
    return this.#toFollower(follower, { purpose: 'update', ...this.#stateOf(custody) });
  }

  async giveBack(): Promise<Parcel | undefined> {
    const { custody, id } = this.entry;
    const owner = custody && formerOwnerOf(custody);
    // It was asked for twice, or has gone back in another way.
    if (!custody || !owner) return undefined;
    this.#assertMaster(custody);
    const { catalog } = this.call;
    if (peerNameOf(catalog, owner) !== peerNameOf(catalog, this.order)) {
      const text = `${mention(this.schema, id)} has since come from ${quote(peerNameOf(catalog, owner))}. Return it again.`;
      throw refusal('notDistributed', text);
    }
    this.#assertAnswers(owner);
    const offer = await this.#freeze(custody);
    return this.#toFollower(owner, { purpose: 'return', ...offer, chain: custody.chain });
  }

  async transfer(): Promise<Parcel> {
    const { call, order, route, schema, entry } = this;
    const mapping = mappingOf(call.catalog, order);
    const { mode = mapping.transferMode, toSchema = mapping.toSchema, duplicateAction } = order.details;
    if (order.via.includes(route.to)) {
      const text = `The transfer was set off by a write that came from ${quote(peerNameOf(call.catalog, order))}, and would go round in a loop.`;
      throw refusal('transferLoop', text);
    }

    const values = await outgoingValues(call, schema, entry, mapping.map);
    const proposedId = mapping.map.kind === 'custom' ? '' : entry.id;
    const delivery: Delivery = {
      ...this.plain,
      ...rulesOf(mapping),
      ...outgoingMatch(call, schema, entry, mapping.matchQualification),
      purpose: mode,
      target: { install: route.to, schemaId: 0, schema: toSchema, entryId: proposedId },
      mapping: mapping.name,
      duplicateAction: duplicateAction ?? mapping.duplicateAction,
    };
    if (mode === 'independent') return { delivery, values };

    const custody = entry.custody ?? firstCustody();
    if (mode === 'dataOnly') {
      if (!entry.custody) await call.distribution.setCustody(schema, entry.id, custody);
      const proof =
        custody.role === 'master' && custody.deed ? proofOf(custody.deed, delivery.id, route.to) : undefined;
      return { delivery: { ...delivery, ...this.#stateOf(custody), proof }, values };
    }

    this.#assertMaster(custody);
    if (mode === 'copyAndDelete' && custody.chain.length > 0) {
      const text = `${mention(schema, entry.id)} was handed over by another install, which would lose track of it. Return it first.`;
      throw refusal('ownedElsewhere', text);
    }
    const kept = mode === 'ownership' && {
      chain: [...custody.chain, whereabouts(route.from, schema, entry.id)],
      returnTerms: termsOf(mapping, mapping.returnMap, order),
    };
    return { delivery: { ...delivery, ...(await this.#freeze(custody)), ...kept }, values };
  }

  #stateOf(custody: Custody) {
    const masterAt = custody.role === 'copy' ? masterServerOf(this.call.catalog, custody) : undefined;
    return { ...ageOf(custody, this.entry), lineage: custody.lineage, masterAt };
  }

  async #toFollower(follower: Follower, own: Pick<Delivery, 'purpose'> & Partial<Delivery>): Promise<Parcel> {
    const { call, schema, entry } = this;
    const mapping = call.catalog.named('mapping').get(follower.mappingId ?? 0);
    const terms = mapping?.fromSchema === schema.name ? enabled(mapping) : follower.terms;
    return {
      delivery: { ...this.plain, ...rulesOf(terms), target: follower.entry, ...own },
      values: await outgoingValues(call, schema, entry, terms.map),
    };
  }

  /** Another install would see the entry before it refused it, and could not decide an offer. */
  #assertAnswers(follower: Follower): void {
    if (follower.entry.install === this.route.to) return;
    const peer = quote(peerNameOf(this.call.catalog, follower));
    throw refusal('otherInstall', `Another install than the one that has the entry answers at the address of ${peer}.`);
  }

  #assertMaster(custody: Custody): void {
    const { call, schema, entry } = this;
    if (custody.role === 'copy') throw notMaster(call.catalog, schema, entry.id, custody);
    if (custody.role !== 'master')
      throw refusal('handOverUnderWay', `${mention(schema, entry.id)} is being handed over.`);
  }

  /** From here until it is settled, nobody has the master. */
  async #freeze(custody: Custody) {
    const { call, order, schema, entry } = this;
    const install = this.route.to;
    const id = randomUUID();
    if (!(await freezeOperation(call.work, order.id, { id, install }))) {
      throw refusal('handOverUnderWay', 'The operation was cancelled, or is being done by another replica.');
    }
    const offer = { id, install, operationId: order.id, peerId: order.peerId, peer: order.peer };
    await call.distribution.setCustody(schema, entry.id, { ...custody, role: 'handingOver', offer });
    return { id, lineage: custody.lineage, deed: custody.deed, epoch: custody.epoch + 1 };
  }
}
