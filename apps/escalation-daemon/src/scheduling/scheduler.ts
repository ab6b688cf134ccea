import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Catalog, Escalation } from '@redress/model';
import { Metrics } from '@redress/service-kit';
import { dropObsoleteEscalationRows, readTimers, setTimer, startRun, Store, type StoredTimer } from '@redress/store';
import { Histogram } from 'prom-client';
import { Chores } from '../chores.js';
import { RunJobs } from '../runs/run-jobs.js';
import { decide, type Decision } from './decision.js';

/** How soon a change to the definitions is seen. */
const longestPause = 500;

/** Starts the runs that are due. Every daemon tries, and the one that moves the timer on starts the run. */
@Injectable()
export class Scheduler implements OnApplicationBootstrap {
  readonly #lateness: Histogram<'escalation'>;
  #tidiedFor?: Catalog;

  constructor(
    private readonly store: Store,
    private readonly jobs: RunJobs,
    private readonly chores: Chores,
    metrics: Metrics,
  ) {
    this.#lateness = new Histogram({
      name: 'redress_escalation_lateness_seconds',
      help: 'From when a scheduled run was due to its start',
      labelNames: ['escalation'],
      buckets: [0.1, 1, 10, 60, 600, 3600],
      registers: [metrics.registry],
    });
  }

  onApplicationBootstrap(): void {
    this.chores.repeat('Scheduling', () => this.#look());
  }

  /** Returns how long it is until the next look. */
  async #look(): Promise<number> {
    const { catalogs, database } = this.store;
    const catalog = await catalogs.latest();
    const shelf = catalog.named('escalation');
    const enabled = shelf.all().filter((escalation) => escalation.enabled);
    if (catalog !== this.#tidiedFor) {
      await database.work(dropObsoleteEscalationRows);
      database.meter.counts.ESCL_DISABLE += shelf.all().length - enabled.length;
    }
    this.#tidiedFor = catalog;
    if (enabled.length === 0) return longestPause;

    const { now, timers } = await database.work(readTimers);
    let pause = longestPause;
    for (const escalation of enabled) {
      const id = shelf.idOf(escalation.name) ?? 0;
      const timer = timers.get(id);
      const decision = decide(escalation, catalog.settings.timeZone, timer, now);
      if (decision) await this.#carryOut(decision, catalog, id, escalation, timer);

      const untilDue = ((decision?.timer ?? timer)?.due.getTime() ?? 0) - now.getTime();
      if (untilDue > 0) pause = Math.min(pause, untilDue);
    }
    return pause;
  }

  async #carryOut(
    { timer, runDue }: Decision,
    catalog: Catalog,
    id: number,
    escalation: Escalation,
    before: StoredTimer | undefined,
  ): Promise<void> {
    const run = await this.store.database.work(async (work) => {
      work.begin();
      if (!(await setTimer(work, catalog, id, timer, before)) || !runDue) return undefined;
      // If a run that someone asked for has started since the timers were read, it stands for this one.
      return startRun(work, catalog, escalation, { due: runDue });
    });
    if (!run) return;
    this.#lateness.observe({ escalation: escalation.name }, run.latenessMs / 1000);
    this.store.meter.log.write('escalation', { name: escalation.name, event: 'due', lateMs: run.latenessMs });
    this.jobs.begin(run.id);
  }
}
