import { printQualification } from '@redress/language';
import { quote, Refusal, refusal, type Escalation, type Message } from '@redress/model';
import { noteAction, noteTest } from './activity.js';
import { blamed } from './blame.js';
import type { Change } from './change.js';
import { ChangeEnvironment } from './environment.js';
import { changesSince, describeAction, valuesSeen } from './explaining.js';
import { runGuide, runInOrder } from './flow.js';
import { SchemaWorkflow, type Compiled, type CompiledAction } from './plans.js';
import type { Jump, StepContext } from './step.js';
import { LimitRefusal, type WorkflowRun } from './workflow-run.js';

/** Remedy's mark for a filter whose pushes happen at once, not after the write. */
const immediately = '`!';

/** The workflow's pass over one change: first the actions before the write, then what they put off until after it. */
export class Pass {
  readonly environment: ChangeEnvironment;
  readonly #workflow: SchemaWorkflow;
  readonly #deferred: { by: Compiled; name: string; work: () => Promise<void> }[] = [];

  constructor(
    private readonly run: WorkflowRun,
    private readonly change: Change,
  ) {
    this.environment = new ChangeEnvironment(change, run.host);
    this.#workflow = SchemaWorkflow.of(run.host.catalog, change.schema);
  }

  get hasMoreToDo(): boolean {
    return this.#deferred.length > 0;
  }

  async runFilters(): Promise<void> {
    const { workflow, disabled } = this.#workflow.plan(this.change.operation);
    const { counts } = this.run.host.meter;
    counts.FILTER_DISABLE += disabled;
    if (workflow.length === 0) return;
    const began = performance.now();
    try {
      await runInOrder(workflow, (filter) => this.#consider(filter));
    } finally {
      this.#noteFilterTime(began);
    }
  }

  /** Nested filters are part of the time of what set them off. */
  #noteFilterTime(began: number): void {
    if (!this.run.isNested) this.run.host.meter.counts.FILTER_TIME += performance.now() - began;
  }

  /** Runs the actions if the entry still matches, which is returned. Without an entry, runs the else actions. */
  async runEscalation(escalation: Escalation): Promise<boolean> {
    const [compiled] = this.#workflow.plan(escalation).workflow;
    const { stored } = this.change;
    if (!compiled || (stored && !this.#test(compiled))) return false;
    if (!stored) noteTest(this.run.host.meter, compiled.origin, this.change, false);
    await this.#act(compiled, stored ? compiled.actions : compiled.elseActions);
    return true;
  }

  async finish(): Promise<void> {
    for (const { by, name, work } of this.#deferred.splice(0)) {
      const nested = () => this.run.nested(by.origin, work);
      const traced = () => this.run.tracer?.step('action', `${name}, for ${quote(by.origin.name)}`, nested) ?? nested();
      const began = performance.now();
      try {
        await (by.errorHandler === undefined ? traced() : this.run.attempt(traced));
      } catch (thrown) {
        await this.#handleAfterWrite(by, blamed(by.origin, thrown, this.run.host.revealsValues));
      } finally {
        if (by.origin.kind === 'filter') this.#noteFilterTime(began);
      }
    }
  }

  /** Returns nothing, at once, for a filter that has nothing to do: most have not. */
  #consider(filter: Compiled, onMatch?: (matched: boolean) => void): Promise<Jump | undefined> | undefined {
    const { tracer } = this.run;
    this.run.count(filter.origin);
    if (!tracer) return this.#branch(filter, onMatch);

    return tracer.step('filter', filter.origin.name, (step) => {
      step.detail = printQualification(filter.qualification, filter.scope) || undefined;
      step.seen = valuesSeen(filter.qualification, filter.scope, this.environment);
      return this.#branch(filter, (matched) => {
        step.matched = matched;
        onMatch?.(matched);
      });
    });
  }

  #branch(filter: Compiled, onMatch?: (matched: boolean) => void): Promise<Jump | undefined> | undefined {
    const matched = this.#test(filter);
    onMatch?.(matched);
    const actions = matched ? filter.actions : filter.elseActions;
    return actions.length > 0 ? this.#act(filter, actions) : undefined;
  }

  #test({ matches, origin }: Compiled): boolean {
    try {
      const matched = matches(this.environment);
      noteTest(this.run.host.meter, origin, this.change, matched);
      return matched;
    } catch (thrown) {
      throw blamed(origin, thrown, this.run.host.revealsValues);
    }
  }

  async #act(by: Compiled, actions: readonly CompiledAction[]): Promise<Jump | undefined> {
    try {
      for (const action of actions) {
        const jump = await (by.errorHandler === undefined
          ? this.#perform(by, action)
          : this.#attempt(async () => this.#perform(by, action)));
        if (jump) return jump;
      }
    } catch (thrown) {
      await this.#handle(by, blamed(by.origin, thrown, this.run.host.revealsValues));
    }
    return undefined;
  }

  /** If an action fails, nothing remains of it, nor of a guide that it called. */
  async #attempt<T>(work: () => Promise<T>): Promise<T> {
    const [restoreValues, deferredCount] = [this.change.checkpoint(), this.#deferred.length];
    try {
      return await this.run.attempt(work);
    } catch (thrown) {
      restoreValues();
      this.#deferred.length = deferredCount;
      throw thrown;
    }
  }

  #perform(by: Compiled, { action, step }: CompiledAction) {
    const { tracer } = this.run;
    noteAction(this.run.host.meter, by.origin, this.change, action);
    const context = this.#contextFor(by, () => describeAction(action), this.environment);
    if (!tracer) return step(context);

    return tracer.step('action', describeAction(action), async (traced) => {
      const before = new Map(this.change.sent);
      const jump = await step(context);
      traced.changes = changesSince(this.environment, before);
      if (jump?.kind === 'goto') traced.detail = `order ${jump.order}`;
      return jump;
    });
  }

  #contextFor(by: Compiled, describe: () => string, environment: ChangeEnvironment): StepContext {
    const { run } = this;
    const { origin } = by;
    // What an error handler puts off still sees its error.
    const { failure } = environment;
    const later =
      <Input extends unknown[], Output>(work: (...input: Input) => Output) =>
      (...input: Input) => {
        environment.failure = failure;
        return work(...input);
      };
    return {
      host: run.host,
      environment,
      report: (message: Message) => {
        if (run.tracer) run.tracer.current.detail = `${message.type} ${message.number}: ${message.text}`;
        run.report(message);
      },
      nested: (work) => run.nested(origin, work),
      afterWrite: (work) => {
        if (origin.name.endsWith(immediately)) return run.nested(origin, work).then(() => undefined);
        if (run.tracer) run.tracer.current.detail = 'after the write';
        this.#deferred.push({ by, name: describe(), work: later(work) });
        return undefined;
      },
      afterCommit: (make) => run.afterCommit(origin, this.change, later(make)),
      callGuide: (name) => run.nested(origin, () => this.#runGuide(name)),
      on: (other) => this.#contextFor(by, describe, other),
    };
  }

  /** Members that are disabled, or do not run on this schema, are passed over. */
  async #runGuide(name: string): Promise<Jump | undefined> {
    const guide = this.run.host.catalog.named('guide').find(name);
    if (guide?.type !== 'filter') throw refusal('noSuchGuide', `There is no guide of filters named ${quote(name)}.`);

    return runGuide(guide, (member) => {
      const filter = this.#workflow.filter(member);
      return filter && this.#consider(filter);
    });
  }

  /** Gives a failure to the filter's error handler, and throws it on unless the handler's qualification holds. */
  async #handle(by: Compiled, failure: unknown): Promise<void> {
    const handler = this.#handlerFor(by, failure);
    if (!handler || !(failure instanceof Refusal)) throw failure;

    const outcome = { handled: false };
    const outer = this.environment.failure;
    this.environment.failure = failure;
    try {
      await this.run.nested(by.origin, async () => this.#consider(handler, (matched) => (outcome.handled = matched)));
    } finally {
      this.environment.failure = outer;
    }
    if (!outcome.handled) throw failure;
  }

  /** The entry is written by now, so what the handler sets is a further change to it. */
  async #handleAfterWrite(by: Compiled, failure: unknown): Promise<void> {
    if (!this.#handlerFor(by, failure)) throw failure;
    let handling: Pass | undefined;
    await this.run.host.amend(this.change, (change) => (handling = new Pass(this.run, change)).#handle(by, failure));
    await handling?.finish();
  }

  #handlerFor({ errorHandler }: Compiled, failure: unknown): Compiled | undefined {
    const canBeHandled = failure instanceof Refusal && !(failure instanceof LimitRefusal);
    return canBeHandled && errorHandler !== undefined ? this.#workflow.filter(errorHandler) : undefined;
  }
}
