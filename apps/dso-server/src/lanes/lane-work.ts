import { Injectable } from '@nestjs/common';
import { messageNumbers, peerNameOf, Refusal, type MessageName } from '@redress/model';
import { Logger } from '@redress/service-kit';
import {
  holdLane,
  noteContact,
  readyOperations,
  setLaneBack,
  setOperationBack,
  Store,
  type PeerLane,
  type PendingOrder,
  type Setback,
} from '@redress/store';
import { Statuses } from '../operations/statuses.js';
import { PeerFailure } from '../peers/peer-failure.js';
import { Courier, type Contact } from './courier.js';
import { LaneMetrics } from './lane-metrics.js';
import { Timing } from './lane-settings.js';

/** So at most this many entries are frozen when a link is cut. */
const operationsAtOnce = 6;
const operationsPerRound = 120;

const passing: readonly MessageName[] = [
  ...(['cannotConnect', 'timedOut', 'busy', 'internalError', 'databaseFailed'] as const),
  ...(['peerNotUsable', 'peerUnreachable', 'peerRejectsCredentials'] as const),
  ...(['handOverUnderWay', 'offerWithdrawn', 'mappingDisabled', 'uploadIncomplete', 'uploadQuota'] as const),
];

const lasts = (thrown: unknown) =>
  thrown instanceof Refusal && !passing.some((name) => messageNumbers[name] === thrown.number);

const isSilence = (thrown: unknown) => thrown instanceof PeerFailure && thrown.problem !== 'refused';

/** Works the operations that are due at one peer. */
@Injectable()
export class LaneWork {
  constructor(
    private readonly store: Store,
    private readonly courier: Courier,
    private readonly statuses: Statuses,
    private readonly metrics: LaneMetrics,
    private readonly timing: Timing,
    private readonly logger: Logger,
  ) {}

  async run(lane: PeerLane, stopping: AbortSignal): Promise<void> {
    const hold = (lease: number) => this.store.database.work((work) => holdLane(work, lane, lease));
    const { lease } = this.timing;
    if (!(await hold(lease))) return;
    const lost = new AbortController();
    const renew = async () => (await hold(lease).catch(() => true)) || lost.abort();
    const renewing = setInterval(() => void renew(), lease / 4);
    try {
      const ended = AbortSignal.any([stopping, lost.signal]);
      while (!ended.aborted && (await this.round(lane.peerId, ended)));
    } finally {
      clearInterval(renewing);
      await hold(0);
    }
  }

  /** Returns whether another round is worth a try. */
  private async round(peerId: number, ended: AbortSignal): Promise<boolean> {
    const { database, catalogs } = this.store;
    const ready = await database.work((work) => readyOperations(work, peerId, operationsPerRound));
    const [first] = ready;
    if (!first) return false;

    const peer = peerNameOf(await catalogs.latest(), first);
    let contact: Contact;
    try {
      contact = await this.courier.greet(peer);
    } catch (thrown) {
      const trouble = { reason: this.reasonOf(thrown), lasting: false, pause: this.timing.pause };
      this.store.meter.log.write('distributed', { event: 'unreachable', peer, reason: trouble.reason });
      await this.noteSetbacks(peer, await database.work((work) => setLaneBack(work, peerId, trouble)));
      return false;
    }
    await database.work((work) => noteContact(work, peerId));

    const queue = ready.values();
    let answers = true;
    const workOff = async () => {
      for (const order of queue) {
        if (!(await this.attempt(order, contact))) answers = false;
        if (!answers || ended.aborted) return;
      }
    };
    const outcomes = await Promise.allSettled(Array.from({ length: operationsAtOnce }, workOff));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return true;
  }

  /** Returns false if the peer has stopped answering. */
  private async attempt(order: PendingOrder, contact: Contact): Promise<boolean> {
    const { id, kind, schema, entryId, mapping } = order;
    const began = performance.now();
    const log = (event: string, error?: number) => {
      const about = { operation: id, kind, peer: contact.name, schema, entryId, mapping };
      this.store.meter.log.write('distributed', { event, ...about, error, milliseconds: performance.now() - began });
    };
    try {
      const outcome = (await this.courier.carry(order, contact)) ? 'done' : 'undone';
      log(outcome);
      this.metrics.count(contact.name, kind, outcome);
      return true;
    } catch (thrown) {
      log('failed', thrown instanceof Refusal ? thrown.number : undefined);
      const trouble = { reason: this.reasonOf(thrown), lasting: lasts(thrown), pause: this.timing.pause };
      const setbacks = await this.store.database.work((work) => setOperationBack(work, order, trouble));
      await this.noteSetbacks(contact.name, setbacks);
      return !isSilence(thrown);
    }
  }

  private async noteSetbacks(peer: string, setbacks: readonly Setback[]): Promise<void> {
    for (const setback of setbacks) {
      const { kind, state, attempts } = setback;
      this.metrics.count(peer, kind, state === 'waiting' ? 'retried' : state);
      if (state !== 'waiting') await this.statuses.show(setback, state === 'failed' ? 'Failure' : 'Timeout');
      else if (attempts === 1) await this.statuses.show(setback, 'Retry');
    }
    const count = setbacks.filter(({ state }) => state !== 'waiting').length;
    if (count > 0) this.logger.warn({ peer, count }, 'Distributed operations were given up');
  }

  private reasonOf(thrown: unknown): string {
    if (thrown instanceof Refusal) return thrown.message;
    this.logger.error({ err: thrown }, 'A distributed operation met an unexpected error');
    return "An unexpected error occurred. The distributed server's log has it.";
  }
}
