import { quote, refusal, type MessageName, type Refusal } from '@redress/model';

/** Damage at one line. It refuses the whole file. */
export class Fault extends Error {
  /** The definitions around the line, outermost first, such as `schema "Ticket"`. */
  readonly enclosing: string[] = [];

  constructor(
    readonly line: number,
    sentence: string,
    readonly messageName: MessageName = 'badDefinitionFile',
  ) {
    super(sentence);
  }

  toRefusal(fileName: string): Refusal {
    const place = [`File ${quote(fileName)}`, `line ${this.line}`, ...this.enclosing].join(', ');
    return refusal(this.messageName, `${place}: ${this.message}`);
  }
}

/** Makes the faults of `read` name the definition that they are in. */
export function within<T>(kind: string, name: string, read: () => T): T {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Fault && name !== '') thrown.enclosing.unshift(`${kind} ${quote(name)}`);
    throw thrown;
  }
}

/**
 * Something that a sound file may hold and the model cannot. It costs only the action or object that holds it.
 * The message is a noun phrase, such as `a process`.
 */
export class Unrepresentable extends Error {}

export function ifRepresentable<T, Otherwise>(read: () => T, otherwise: (what: string) => Otherwise): T | Otherwise {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Unrepresentable) return otherwise(thrown.message);
    throw thrown;
  }
}

/** For text that comes from no file, and so has no line to blame. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Fault || thrown instanceof Unrepresentable) return undefined;
    throw thrown;
  }
}
