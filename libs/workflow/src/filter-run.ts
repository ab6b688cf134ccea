import { limits, messageNumbers, quote, Refusal, refusal, type Message, type MessageName } from '@redress/model';
import type { Change } from './change.js';
import { filterPlan } from './compiled-filters.js';
import { ChangeEnvironment } from './environment.js';
import type { WorkflowHost } from './ports.js';
import type { StepContext } from './step.js';

/** A refusal that already says which filter it came from. */
class FilterRefusal extends Refusal {}

/** Work that a filter has put off until its entry is written. */
export interface Deferred {
  readonly filter: string;
  readonly work: () => Promise<void>;
}

/** All the filters that one call sets off, on its own entry and on those that it pushes to. */
export class FilterRun {
  readonly #messages: Message[] = [];
  /** The filters whose pushes led to the entry at hand. */
  readonly #chain: string[] = [];
  #count = 0;

  constructor(private readonly host: WorkflowHost) {}

  /** The notes and warnings so far, newest first. */
  get messages(): Message[] {
    return this.#messages.toReversed();
  }

  /** Runs the filters on a change, and returns what must be done once it is written. */
  async run(change: Change): Promise<Deferred[]> {
    const deferred: Deferred[] = [];
    const { filters } = filterPlan(this.host.catalog, change.schema, change.operation);
    if (filters.length === 0) return deferred;

    const context: StepContext = {
      host: this.host,
      environment: new ChangeEnvironment(change, this.host),
      report: (message) => this.report(message),
      afterWrite: (filter, work) => deferred.push({ filter, work }),
    };
    for (const filter of filters) {
      if (++this.#count > limits.filtersPerOperation) {
        throw this.#pastLimit('tooManyFilters', `ran more than ${limits.filtersPerOperation} filters`, filter.name);
      }
      try {
        for (const step of filter.matches(context.environment) ? filter.steps : filter.elseSteps) {
          const waiting = step(context);
          if (waiting) await waiting;
        }
      } catch (thrown) {
        throw this.#blame(filter.name, thrown);
      }
    }
    return deferred;
  }

  async finish(deferred: readonly Deferred[]): Promise<void> {
    for (const { filter, work } of deferred) {
      if (this.#chain.length >= limits.filterDepth) {
        throw this.#pastLimit('filtersTooDeep', `nested filters more than ${limits.filterDepth} deep`, filter);
      }
      this.#chain.push(filter);
      try {
        await work();
      } catch (thrown) {
        throw this.#blame(filter, thrown);
      } finally {
        this.#chain.pop();
      }
    }
  }

  /** Keeps a note or warning for the caller. An error ends the call. */
  report(message: Message): void {
    if (message.type === 'error') throw new FilterRefusal([message]);
    this.#messages.push(message);
  }

  #pastLimit(name: MessageName, what: string, filter: string): Refusal {
    const chain = [...this.#chain, filter].map(quote).join(' → ');
    return new FilterRefusal(refusal(name, `The operation ${what}: ${chain}.`).messages);
  }

  /** Names the filter in a fault of its making. The fault may quote values that the caller is not allowed to read. */
  #blame(filter: string, thrown: unknown): unknown {
    if (!(thrown instanceof Refusal) || thrown instanceof FilterRefusal) return thrown;
    return new FilterRefusal(
      thrown.messages.map((message) => {
        const shown = this.host.revealsValues || !mayQuoteValues(message) ? message : withoutValues(message);
        return { ...shown, text: `Filter ${quote(filter)} failed. ${shown.text}` };
      }),
    );
  }
}

const { noMatch, multipleMatches, noSuchSchema, noSuchField, requiredMissing, requiredSetToNull } = messageNumbers;
const valueFree: readonly number[] = [
  ...[noMatch, multipleMatches, noSuchSchema, noSuchField, requiredMissing, requiredSetToNull],
  ...[messageNumbers.divisionByZero, messageNumbers.submitterLocked, messageNumbers.timedOut, messageNumbers.busy],
];

const mayQuoteValues = ({ number }: Message): boolean => !valueFree.includes(number);

function withoutValues({ type, number, schema, field }: Message): Message {
  const place = schema && field ? ` for field ${quote(field)} of schema ${quote(schema)}` : '';
  const text = `A value that it worked out${place} was refused. An administrator who does the same is told why.`;
  return { type, number, text, ...(schema && { schema }), ...(field && { field }) };
}
