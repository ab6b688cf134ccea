import { Injectable } from '@nestjs/common';
import { services } from '@redress/api';
import {
  quote,
  refusal,
  type Delivered,
  type DeliveryPart,
  type PeerCalls,
  type Receipt,
  type Value,
} from '@redress/model';
import { finishOperation, installIdOf, Store, type PendingOrder } from '@redress/store';
import { Custodians } from '../operations/custodians.js';
import { Statuses } from '../operations/statuses.js';
import { PeerConnections, type PeerClient } from '../peers/peer-connections.js';
import { Timing } from './lane-settings.js';

/** A peer that has just answered. */
export interface Contact {
  readonly name: string;
  readonly install: string;
  readonly calls: PeerClient<PeerCalls>;
}

type Parts = readonly { readonly part: DeliveryPart }[];

function sizeOf(value: Value): number {
  if (value?.type === 'diary') return value.items.reduce((sum, { text }) => sum + text.length, 0);
  return value?.type === 'character' ? value.value.length : 0;
}

async function* streamOf<Item>(items: readonly Item[]): AsyncGenerator<Item> {
  for (const item of items) yield await Promise.resolve(item);
}

/** Takes one operation through its steps. It can be cut off between any two, and run twice at once. */
@Injectable()
export class Courier {
  constructor(
    private readonly store: Store,
    private readonly connections: PeerConnections,
    private readonly custodians: Custodians,
    private readonly statuses: Statuses,
    private readonly timing: Timing,
  ) {}

  async greet(name: string): Promise<Contact> {
    const calls = this.connections.to<PeerCalls>(name, services.PeerService);
    return { name, calls, install: (await calls.identifyInstall({}, this.timing.deadline())).install };
  }

  /** Returns whether the operation is done. If not, it has been undone, and is ready to begin again. */
  async carry(order: PendingOrder, contact: Contact): Promise<boolean> {
    const { offer } = order.details;
    if (order.frozen && offer) return this.decide(order, contact, offer);

    const parts = [];
    const prepared = this.custodians.calls.prepareDelivery({ operationId: order.id, install: contact.install });
    for await (const part of prepared) parts.push(part);
    const delivery = parts[0]?.part.delivery;
    if (!delivery) return this.finish(order);

    let delivered: Delivered;
    try {
      delivered = await this.deliver(order, contact, parts);
      if (!delivered.receipt && order.kind !== 'update') {
        throw refusal('peerUnreachable', `The peer ${quote(contact.name)} gave no receipt.`);
      }
    } catch (thrown) {
      // Even a refusal may answer only one of two copies of the offer, so nothing short of a withdrawal thaws.
      if (
        order.handsOver &&
        (await this.decide(order, contact, { id: delivery.id, install: delivery.target.install }))
      ) {
        return true;
      }
      throw thrown;
    }

    if (order.kind === 'transfer' || order.kind === 'return') return this.settle(order, delivery.id, delivered.receipt);
    const { schemaId, entryId, link } = order;
    if (delivered.unlinked && link) await this.custodians.calls.stopUpdates({ schemaId, entryId, link });
    await this.statuses.show(order, delivered.unlinked ? 'Canceled' : 'Success');
    return this.finish(order);
  }

  private async deliver(order: PendingOrder, { calls, name }: Contact, parts: Parts): Promise<Delivered> {
    const values = parts.flatMap(({ part }) => [...part.values.values()]);
    const size = values.reduce((sum, value) => sum + sizeOf(value), 0);
    const send = async () => (await calls.deliverEntry(streamOf(parts), this.timing.deadline(size))).delivered;
    const first = await send();
    if (first.missingFiles.length === 0) return first;

    const { schemaId, entryId } = order;
    for (const origin of first.missingFiles) {
      const file = values.find((value) => value?.type === 'attachment' && value.contentId === origin);
      if (file?.type !== 'attachment')
        throw refusal('badRequest', `The peer ${quote(name)} wants a file that is not sent.`);
      const patience = this.timing.deadline(file.bytes);
      await calls.deliverFile(this.custodians.calls.readFile({ schemaId, entryId, origin }, patience), patience);
    }
    const second = await send();
    if (second.missingFiles.length === 0) return second;
    throw refusal('peerUnreachable', `The peer ${quote(name)} did not keep the files that it was sent.`);
  }

  /** Has the peer decide an offer for ever, and settles it accordingly. Returns whether it was accepted. */
  private async decide(order: PendingOrder, { calls }: Contact, offer: { id: string; install: string }) {
    const request = { id: offer.id, fromInstall: await installIdOf(this.store.database), toInstall: offer.install };
    const { receipt } = await calls.withdrawOffer(request, this.timing.deadline());
    return this.settle(order, offer.id, receipt);
  }

  private async settle(order: PendingOrder, deliveryId: string, receipt: Receipt | undefined): Promise<boolean> {
    await this.custodians.calls.settleDelivery({ operationId: order.id, deliveryId, receipt });
    return receipt !== undefined;
  }

  private async finish(order: PendingOrder): Promise<boolean> {
    await this.store.database.work((work) => finishOperation(work, order));
    return true;
  }
}
