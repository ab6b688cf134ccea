import { services } from '@redress/api';
import { quote, refusal, type PeerCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { claimDelivery, installIdOf, Store } from '@redress/store';
import { CallingPeers } from '../peers/calling-peers.js';
import { withoutAddress } from '../peers/inner-failures.js';
import { Custodians } from './custodians.js';

async function* from<Part>(peer: string, requests: AsyncIterable<{ part: Part }>) {
  for await (const { part } of requests) yield { peer, part };
}

/** Takes the calls of other installs. The entry server decides what each may do to an entry. */
@Serves(services.PeerService)
export class PeerService implements PeerCalls {
  constructor(
    private readonly store: Store,
    private readonly callers: CallingPeers,
    private readonly custodians: Custodians,
  ) {}

  identifyInstall: PeerCalls['identifyInstall'] = async (context) => {
    await this.callers.identify(context);
    return { install: await installIdOf(this.store.database), messages: [] };
  };

  deliverEntry: PeerCalls['deliverEntry'] = async (context, requests) => {
    const { peer } = await this.callers.identify(context);
    const answer = await this.custodians.calls
      .receiveDelivery(from(peer.name, requests), context)
      .catch(withoutAddress);
    const { schema, entryId } = answer.delivered.receipt?.entry ?? {};
    this.store.meter.log.write('distributed', { event: 'received', peer: peer.name, schema, entryId });
    return answer;
  };

  deliverFile: PeerCalls['deliverFile'] = async (context, requests) => {
    const { peer } = await this.callers.identify(context);
    if (!peer.openSchemas.some(({ access }) => access === 'write')) {
      throw refusal('notOpenToPeer', `No schema is open to ${quote(peer.name)} for writing.`);
    }
    return this.custodians.calls.receiveFile(from(peer.name, requests), context).catch(withoutAddress);
  };

  withdrawOffer: PeerCalls['withdrawOffer'] = async (context, { id, fromInstall, toInstall }) => {
    const { peer } = await this.callers.identify(context);
    const { database } = this.store;
    if (toInstall !== (await installIdOf(database))) {
      throw refusal('otherInstall', 'The offer was made to another install than the one at this address.');
    }
    const fate = await database.work((work) => claimDelivery(work, fromInstall, id));
    if (typeof fate !== 'string') return { receipt: fate, messages: [] };
    this.store.meter.log.write('distributed', { event: 'withdrawn', peer: peer.name, offer: id });
    return { messages: [] };
  };
}
