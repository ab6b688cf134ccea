import { Refusal, type TraceStep } from '@redress/model';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] extends readonly (infer Item)[] ? Item[] : T[Key] };
export type OpenStep = Mutable<TraceStep>;

const newStep = (kind: TraceStep['kind'], name: string): OpenStep => ({
  kind,
  name,
  seen: [],
  changes: [],
  microseconds: 0,
  steps: [],
});

/** Records what a call does, as a tree. A call does one thing at a time, so the steps under way form a stack. */
export class Tracer {
  readonly #root: OpenStep;
  readonly #started = performance.now();
  #current: OpenStep;

  constructor(name: string) {
    this.#current = this.#root = newStep('operation', name);
  }

  /** The step under way. */
  get current(): OpenStep {
    return this.#current;
  }

  async step<T>(kind: TraceStep['kind'], name: string, work: (step: OpenStep) => T | Promise<T>): Promise<T> {
    const [parent, step, started] = [this.#current, newStep(kind, name), performance.now()];
    parent.steps.push(step);
    this.#current = step;
    try {
      return await work(step);
    } catch (thrown) {
      if (thrown instanceof Refusal && !step.steps.at(-1)?.error) step.error = thrown.message;
      throw thrown;
    } finally {
      step.microseconds = Math.round((performance.now() - started) * 1000);
      this.#current = parent;
    }
  }

  finish(refusal?: Refusal): TraceStep {
    const microseconds = Math.round((performance.now() - this.#started) * 1000);
    return { ...this.#root, microseconds, error: refusal?.message };
  }
}
