import { excerpt, type MessageName } from '@redress/model';

/**
 * Converts between a type of the model and its generated counterpart. Each direction throws `Malformed` for what the
 * other side cannot hold. `toWire` trusts no type, since the SDK's callers can be plain JavaScript.
 *
 * Never give `Read`. As a parameter of its own, it lets the compiler see that a mapping also fits an optional field.
 */
export interface Mapping<Model, Wire, Read = Wire | undefined> {
  readonly toWire: (model: Model) => Wire;
  readonly fromWire: (wire: Read) => Model;
}

export interface Fault {
  readonly name: MessageName;
  /** The rest of a sentence about the faulty part, such as "is missing". */
  readonly problem: string;
  /** Keys and positions that lead to it, from the message, or from the value if `field` is set. */
  readonly path: readonly (string | number)[];
  /** The key of the entry value that it is in. */
  readonly field?: string;
  readonly value?: string;
}

export class Malformed extends Error {
  constructor(readonly faults: readonly Fault[]) {
    super(faults[0]?.problem);
  }
}

export const malformed = (problem: string, name: MessageName = 'badRequest'): Malformed =>
  new Malformed([{ name, problem, path: [] }]);

export const missing = (): Malformed => malformed('is missing');

/** A fault that shows the value. Never use it for free text, which can be a password. */
export function unfit(value: string | number | bigint, reason: string, name: MessageName = 'badRequest'): Malformed {
  const shown = excerpt(String(value), 80);
  const problem = `is ${typeof value === 'string' ? `"${shown}"` : shown}, ${reason}`;
  return new Malformed([{ name, problem, path: [], value: shown }]);
}

export const notA = (expected: string, given: unknown): Malformed =>
  given === undefined || given === null ? missing() : malformed(`must be ${expected}`);

/** Converts one part of something larger, and adds the part's key to the path of any fault. */
export function at<From, To>(key: string | number, convert: (from: From) => To, from: From): To {
  try {
    return convert(from);
  } catch (thrown) {
    if (!(thrown instanceof Malformed)) throw thrown;
    throw new Malformed(
      thrown.faults.map((fault) => (fault.field === undefined ? { ...fault, path: [key, ...fault.path] } : fault)),
    );
  }
}

export function assertObject(given: unknown): asserts given is object {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) throw notA('an object', given);
}
