import { internalServices } from '@redress/api';
import {
  messageNumbers,
  type CallContext,
  type Catalog,
  type EscalationWorkCalls,
  type FindMatches,
} from '@redress/model';
import { asRefusal, Logger, Serves } from '@redress/service-kit';
import {
  BatchMark,
  findMatchingIds,
  readEscalationBatch,
  Store,
  type EscalationBatch,
  type Caller,
  type Work,
} from '@redress/store';
import { Scopes } from '@redress/workflow';
import { complete } from '../entries/call-runner.js';
import { EscalationRunner } from './escalation-runner.js';
import { Turns } from './turns.js';

const escalator = 'AR_ESCALATOR';

/** A transaction ends after this many entries or milliseconds, since it keeps all its entries locked. */
const perTransaction = { entries: 50, ms: 50 };
const perCallMs = 3000;
const perSearchMs = 10 * 60_000;

const passingTroubles: readonly number[] = [messageNumbers.cannotConnect, messageNumbers.busy];

const ownContext = (signal: AbortSignal, deadline?: number): CallContext => ({
  token: undefined,
  locale: {},
  deadline,
  signal,
});

/** Undefined if the schema has been deleted, or the escalation no longer runs on it. */
function targetOf(catalog: Catalog, { escalationId, schemaId }: Pick<EscalationBatch, 'escalationId' | 'schemaId'>) {
  const escalation = catalog.named('escalation').get(escalationId);
  const schema = catalog.schemas.get(schemaId);
  return schema && escalation?.schemas.includes(schema.name) ? { escalation, schema } : undefined;
}

/** The part of an escalation's run that touches entries. The escalation daemon decides what is done when. */
@Serves(internalServices.EscalationWorkService)
export class EscalationWorkService implements EscalationWorkCalls {
  readonly #turns = new Turns();

  constructor(
    private readonly store: Store,
    private readonly runner: EscalationRunner,
    private readonly logger: Logger,
  ) {}

  async findEscalationMatches({ signal }: CallContext, request: FindMatches) {
    const context = ownContext(signal, Date.now() + perSearchMs);
    await this.store.catalogs.latest();
    try {
      const page = await this.#serve(request.escalationId, context, async (caller, work) => {
        const target = targetOf(caller.catalog, request);
        if (!target) return { entryIds: [] };
        const { schema, escalation } = target;
        const scope = new Scopes(caller.catalog, schema).search(schema.name);
        // Keywords mean what they will mean when each entry is checked again.
        const environment = this.runner.begin(caller, work).begin(schema, 'set');
        const matches = { scope, environment, qualification: escalation.qualification };
        return findMatchingIds(work, context, matches, request);
      });
      return { ...page, messages: [] };
    } catch (thrown) {
      const failure = asRefusal(thrown, this.logger, request);
      if (passingTroubles.includes(failure.number)) throw failure;
      return { entryIds: [], messages: failure.messages };
    }
  }

  async workEscalationBatch(context: CallContext, { batchId }: { batchId: string }) {
    const batch = await this.store.database.work((work) => readEscalationBatch(work, batchId));
    if (!batch) return { done: true, messages: [] };

    // If the daemon dies, the entry at hand must not fail for it.
    const unhurried = ownContext(new AbortController().signal);
    const until = Date.now() + perCallMs;
    let done = false;
    while (!done && Date.now() < until && !context.signal.aborted) {
      done = await this.#serve(batch.escalationId, unhurried, (caller, work) => this.#advance(caller, work, batch));
    }
    return { done, messages: [] };
  }

  /** Acts on the next few entries of a batch in one transaction. True if no more is to be done for the batch. */
  async #advance(caller: Caller, work: Work, batch: EscalationBatch): Promise<boolean> {
    const { catalog } = caller;
    const mark = await BatchMark.lock(work, catalog, batch);
    if (!mark || !catalog.named('escalation').get(batch.escalationId)?.enabled) return true;

    const target = targetOf(catalog, batch);
    const until = Date.now() + perTransaction.ms;
    while (!mark.atEnd && mark.taken < perTransaction.entries) {
      const call = this.runner.begin(caller, work);
      const taken = await mark.take(
        async (entryId) =>
          target !== undefined && complete(call, () => call.escalate(target.escalation, target.schema, entryId)),
        (thrown) => asRefusal(thrown, this.logger, { escalation: target?.escalation.name }),
      );
      // Pushes lock other entries in no fixed order, so holding on to them would invite deadlocks.
      if (!taken || call.pushed || Date.now() > until) break;
    }
    await mark.save();
    return mark.atEnd;
  }

  #serve<T>(escalationId: number, context: CallContext, body: (caller: Caller, work: Work) => Promise<T>): Promise<T> {
    return this.#turns.take(escalationId, () => this.store.callers.serveAs(escalator, context, body, 'escalations'));
  }
}
