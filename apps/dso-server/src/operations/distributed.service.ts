import { setTimeout as sleep } from 'node:timers/promises';
import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import {
  badPageToken,
  limits,
  pageSizeOf,
  peerNameOf,
  quote,
  refusal,
  serverKey,
  type CallContext,
  type Catalog,
  type DistributedCalls,
  type PeerState,
  type PendingChoice,
  type QueueOperations,
} from '@redress/model';
import { Logger, Serves } from '@redress/service-kit';
import {
  cancelOperations,
  dropOperationsOf,
  listOperations,
  measureLanes,
  outcomesOf,
  retryOperations,
  Store,
  type LaneLoad,
  type Work,
} from '@redress/store';
import { Dispatcher } from '../lanes/dispatcher.js';
import { Custodians } from './custodians.js';
import { Statuses } from './statuses.js';

type Calls = DistributedCalls;

const usualPageSize = 500;

/** In milliseconds. An answer waits for its operations to be listed, but they are safe in the outbox if they are not. */
const intake = { patience: 20_000, pause: 25 };

@Serves(services.DistributedService)
export class DistributedService implements Calls {
  constructor(
    private readonly store: Store,
    private readonly custodians: Custodians,
    private readonly dispatcher: Dispatcher,
    private readonly statuses: Statuses,
    private readonly logger: Logger,
  ) {}

  transferEntries: Calls['transferEntries'] = (context, request) =>
    this.queue(context, { ...request, kind: 'transfer' });

  returnEntries: Calls['returnEntries'] = (context, request) => this.queue(context, { ...request, kind: 'return' });

  deleteCopies: Calls['deleteCopies'] = (context, request) => this.queue(context, { ...request, kind: 'delete' });

  getCustody: Calls['getCustody'] = (context, address) =>
    this.custodians.calls.readCustody({ ...address, token: context.token }, context);

  takeOverEntry: Calls['takeOverEntry'] = async (context, address) => {
    const { user } = await this.administrator(context, 'take over an entry');
    const answer = await this.custodians.calls.seizeEntry({ ...address, user }, context);
    this.logger.warn({ ...address, user }, 'A distributed entry was taken over');
    return answer;
  };

  abandonPeer: Calls['abandonPeer'] = async (context, { peer }) => {
    const { user, catalog } = await this.administrator(context, 'abandon a peer');
    if (catalog.named('peer').find(peer)?.enabled) {
      throw refusal(
        'peerStillEnabled',
        `The peer ${quote(peer)} is enabled. If it is gone for ever, disable it first.`,
      );
    }
    const { database } = this.store;
    const { waiting, failed } = stateOf(catalog, peer, await database.work(measureLanes));
    const dropped = waiting + failed;
    let takenOver = 0;
    for (const { id: schemaId } of catalog.schemas.all().filter((it) => it.isRegular)) {
      for (let after: string | undefined = ''; after !== undefined;) {
        const page = await this.custodians.calls.cutOffPeer({ peer, user, schemaId, after }, context);
        takenOver += page.count;
        after = page.last;
      }
    }
    await database.work((work) => dropOperationsOf(work, catalog, peer));
    this.logger.warn({ peer, user, takenOver, dropped }, 'A peer was abandoned');
    return { takenOver, dropped, messages: [] };
  };

  listPendingOperations: Calls['listPendingOperations'] = async (context, request) => {
    const { catalog } = await this.administrator(context, 'list pending operations');
    const { pageToken = '0' } = request;
    if (!/^\d{1,15}$/.test(pageToken)) throw badPageToken();
    const size = pageSizeOf(request.pageSize, usualPageSize);
    const page = { after: Number(pageToken), size: size + 1 };
    const found = await this.store.database.work((work) => listOperations(work, catalog, request, page), 'searches');
    const nextPageToken = found.length > size ? String(found[size - 1]?.position) : undefined;
    return { operations: found.slice(0, size).map(({ operation }) => operation), nextPageToken, messages: [] };
  };

  getOperationOutcomes: Calls['getOperationOutcomes'] = async (context, { ids }) => {
    await this.administrator(context, 'see the outcome of operations');
    assertFewEnough(ids, 'operations');
    return { outcomes: await this.store.database.work((work) => outcomesOf(work, ids), 'searches'), messages: [] };
  };

  retryPendingOperations: Calls['retryPendingOperations'] = async (context, choice) => {
    const count = await this.change(context, choice, 'retry', retryOperations);
    this.dispatcher.wake();
    return { count, messages: [] };
  };

  cancelPendingOperations: Calls['cancelPendingOperations'] = async (context, choice) => {
    const { count, dropped } = await this.change(context, choice, 'cancel', cancelOperations);
    this.dispatcher.wake();
    for (const operation of dropped) await this.statuses.show(operation, 'Canceled');
    return { count, messages: [] };
  };

  listPeerStates: Calls['listPeerStates'] = async (context) => {
    const { catalog } = await this.administrator(context, 'see the state of peers');
    const loads = await this.store.database.work(measureLanes, 'searches');
    const registered = catalog.named('peer').all();
    const names = new Set(
      [...registered.map(({ name }) => name), ...loads.map((it) => peerNameOf(catalog, it))].filter(Boolean),
    );
    return { peers: [...names].sort().map((name) => stateOf(catalog, name, loads)), messages: [] };
  };

  private async queue(context: CallContext, request: Omit<QueueOperations, 'user'>) {
    const { user } = await this.administrator(context, 'start distributed operations');
    const { entryIds, schema } = request;
    if (entryIds.length === 0) throw refusal('entryIdEmpty', `No entry id is given for schema ${quote(schema)}.`);
    assertFewEnough(entryIds, 'entries');
    const answer = await this.custodians.calls.queueOperations({ ...request, user }, context);

    const last = answer.operationIds.slice(-1);
    const end = Math.min(Date.now() + intake.patience, (context.deadline ?? Infinity) - 1000);
    const isListed = () =>
      this.store.database
        .work((work) => outcomesOf(work, last))
        .then(
          ([outcome]) => outcome !== 'unknown',
          () => true,
        );
    while (Date.now() < end && !context.signal.aborted && !(await isListed())) await sleep(intake.pause);
    return answer;
  }

  private change<T>(
    context: CallContext,
    choice: PendingChoice,
    verb: string,
    change: (work: Work, catalog: Catalog, choice: PendingChoice) => Promise<T>,
  ): Promise<T> {
    return this.store.callers.serve(context, 'calls', ({ principal, catalog }, work) => {
      assertAdministrator(principal, `${verb} pending operations`);
      if (choice.ids.length > 0 === Boolean(choice.all)) {
        throw refusal('badRequest', `Give either the ids of the operations to ${verb}, or ask for all.`);
      }
      return change(work, catalog, choice);
    });
  }

  private async administrator(context: CallContext, deed: string) {
    const { principal, catalog } = await this.store.callers.identify(context);
    assertAdministrator(principal, deed);
    return { user: principal.login, catalog };
  }
}

function assertFewEnough({ length }: readonly string[], noun: string): void {
  if (length > limits.pageSize)
    throw refusal('pastLimit', `A call takes at most ${limits.pageSize} ${noun}, not ${length}.`);
}

/** A peer that was deleted and registered again can have several lanes. */
function stateOf(catalog: Catalog, peer: string, all: readonly LaneLoad[]): PeerState {
  const loads = all.filter((load) => serverKey(peerNameOf(catalog, load)) === serverKey(peer));
  const { lastContactTime, reason } = loads.toSorted((a, b) => a.peerId - b.peerId).at(-1) ?? {};
  const heard = reason === undefined ? (lastContactTime ? 'reachable' : 'unknown') : 'unreachable';
  const oldestTimes = loads.flatMap(({ oldestTime }) => oldestTime ?? []);
  return {
    peer,
    state: catalog.named('peer').find(peer)?.enabled ? heard : 'disabled',
    lastContactTime,
    reason,
    waiting: loads.reduce((sum, { waiting }) => sum + waiting, 0),
    failed: loads.reduce((sum, { failed }) => sum + failed, 0),
    oldestTime: oldestTimes.length > 0 ? Math.min(...oldestTimes) : undefined,
  };
}
