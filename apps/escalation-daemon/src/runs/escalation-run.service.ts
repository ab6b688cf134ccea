import { setTimeout as sleep } from 'node:timers/promises';
import { accessOf, assertAdministers } from '@redress/access';
import { services } from '@redress/api';
import {
  badPageToken,
  pageSizeOf,
  quote,
  refusal,
  type CallContext,
  type Escalation,
  type EscalationRun,
  type EscalationRunCalls,
  type ListEscalationRuns,
  type Schema,
} from '@redress/model';
import { Serves, shuttingDown } from '@redress/service-kit';
import { listRuns, readRun, startRun, Store, type Caller, type StoredRun } from '@redress/store';
import { Chores } from '../chores.js';
import { RunJobs } from './run-jobs.js';

const usualPageSize = 100;

const noSuchEscalation = (name: string) => refusal('noSuchEscalation', `There is no escalation ${quote(name)}.`);

const administers = ({ principal }: Caller, schema: Schema | undefined) =>
  principal.administrator || (schema !== undefined && accessOf(principal, schema).administers);

function administered({ principal, catalog }: Caller, name: string, deed: string): Escalation {
  const escalation = catalog.named('escalation').find(name);
  if (!escalation) throw noSuchEscalation(name);
  for (const schema of escalation.schemas) assertAdministers(principal, catalog.schema(schema), deed);
  return escalation;
}

/** Workflow reads every schema, and its errors quote what it read, so only an administrator gets the reasons. */
function shownTo(caller: Caller, { escalationId, failures, ...run }: StoredRun): EscalationRun {
  const { catalog, principal } = caller;
  const firstFailures = failures.flatMap(({ schemaId, ...failure }) => {
    const schema = catalog.schemas.get(schemaId);
    const reason = principal.administrator ? failure.reason : 'Only an administrator is told why.';
    return administers(caller, schema) ? { ...failure, schema: schema?.name ?? '', reason } : [];
  });
  return { ...run, escalation: catalog.named('escalation').get(escalationId)?.name ?? '', firstFailures };
}

@Serves(services.EscalationRunService)
export class EscalationRunService implements EscalationRunCalls {
  constructor(
    private readonly store: Store,
    private readonly jobs: RunJobs,
    private readonly chores: Chores,
  ) {}

  async runEscalation(context: CallContext, { name, wait }: { name: string; wait?: boolean }) {
    const { caller, run } = await this.store.callers.serve(context, 'calls', async (caller, work) => {
      const escalation = administered(caller, name, 'run its escalations');
      if (!escalation.enabled) throw refusal('escalationDisabled', `The escalation ${quote(name)} is disabled.`);

      const run = await startRun(work, caller.catalog, escalation, { requestedBy: caller.principal.login });
      if (!run) throw refusal('escalationRunning', `The escalation ${quote(name)} is running already.`);
      return { caller, run };
    });
    this.jobs.begin(run.id);
    return { run: shownTo(caller, wait ? await this.#ended(context, name, run) : run), messages: [] };
  }

  listEscalationRuns(context: CallContext, { escalation, pageSize, pageToken }: ListEscalationRuns) {
    return this.store.callers.serve(context, 'searches', async (caller, work) => {
      const limit = pageSizeOf(pageSize, usualPageSize);
      if (pageToken !== undefined && !/^\d{1,15}$/.test(pageToken)) throw badPageToken();

      const { catalog } = caller;
      const shelf = catalog.named('escalation');
      const chosen =
        escalation === undefined
          ? shelf.all().filter(({ schemas }) => schemas.every((name) => administers(caller, catalog.findSchema(name))))
          : [administered(caller, escalation, 'list the runs of its escalations')];
      const ids = chosen.flatMap(({ name }) => shelf.idOf(name) ?? []);

      const found = await listRuns(work, ids, { before: pageToken ? Number(pageToken) : undefined, limit: limit + 1 });
      const runs = found.slice(0, limit).map((run) => shownTo(caller, run));
      return { runs, nextPageToken: found.length > limit ? runs.at(-1)?.id.toString() : undefined, messages: [] };
    });
  }

  /** Any daemon may end the run, so this asks the database. */
  async #ended({ signal }: CallContext, name: string, started: StoredRun): Promise<StoredRun> {
    let run: StoredRun | undefined = started;
    for (let pause = 20; run?.state === 'running' && !signal.aborted; pause = Math.min(pause * 1.5, 250)) {
      await sleep(pause);
      if (this.chores.stopping.aborted) throw shuttingDown();
      run = await this.store.database.work((work) => readRun(work, started.id));
    }
    if (!run) throw noSuchEscalation(name);
    return run;
  }
}
