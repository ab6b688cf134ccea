import { error, type Message, type MessageName, type Subject } from '@redress/model';
import type { Scope } from '../scope.js';
import { sentence, type Fault, type Term } from './terms.js';

const mostProblems = 100;

/** What goes along while a tree is turned into terms: its scope, and the faults found so far. */
export class Binding {
  readonly #problems: Map<string, Message>;
  /** Arithmetic on the entry's fields, on the side of a comparison that is being bound and in the whole tree. */
  readonly fieldOperations = { onSide: 0, inAll: 0 };

  constructor(
    readonly scope: Scope,
    outer?: Binding,
  ) {
    this.#problems = outer ? outer.#problems : new Map<string, Message>();
  }

  get problems(): Message[] {
    return [...this.#problems.values()];
  }

  get inSearch(): boolean {
    return this.scope.use === 'search';
  }

  /** Notes a fault that a check reports, but that does not stop evaluation. */
  note(message: Message): void {
    if (this.#problems.size < mostProblems) this.#problems.set(message.text, message);
  }

  /** Notes a fault, and gives what stands in for the faulty part. */
  failWith(message: Message): Fault & Term {
    this.note(message);
    return { kind: 'fault', message, type: undefined, perEntry: false };
  }

  fail(name: MessageName, text: string, subject?: Subject): Fault & Term {
    return this.failWith(error(name, sentence(text), subject));
  }
}
