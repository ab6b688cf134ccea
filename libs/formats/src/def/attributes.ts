import type { RetainedAttribute } from '@redress/model';
import type { Block } from './blocks.js';
import type { Codes } from './codes.js';
import { attributesOf, type Attribute, type Dialect } from './continuation.js';
import { Fault } from './faults.js';
import { counts, integerIn, type Range } from './numbers.js';
import { inUtf8 } from './recounting.js';
import { sourceOf } from './source.js';

/** The attributes and parts of one block. Whatever no reader takes is retained. */
export class Attributes {
  readonly #untaken: Set<Attribute>;
  readonly #byLabel = new Map<string, Attribute[]>();
  readonly #takenKinds: string[] = [];

  constructor(
    private readonly block: Block,
    readonly dialect: Dialect,
  ) {
    this.#untaken = new Set(attributesOf(block, dialect));
    for (const attribute of this.#untaken) {
      const others = this.#byLabel.get(attribute.label);
      if (others) others.push(attribute);
      else this.#byLabel.set(attribute.label, [attribute]);
    }
  }

  get line(): number {
    return this.block.opening.number;
  }

  get labels(): string[] {
    return [...this.#byLabel.keys()];
  }

  get source(): string {
    return sourceOf(this.block, this.dialect);
  }

  peekAll(label: string): readonly Attribute[] {
    return this.#byLabel.get(label) ?? [];
  }

  peek(label: string): Attribute | undefined {
    const [attribute, repeated] = this.peekAll(label);
    if (repeated) throw new Fault(repeated.line, `The ${this.block.kind} has a second ${label}.`);
    return attribute;
  }

  markTaken(attribute: Attribute): void {
    this.#untaken.delete(attribute);
  }

  takeAll(label: string): readonly Attribute[] {
    const all = this.peekAll(label);
    for (const attribute of all) this.markTaken(attribute);
    return all;
  }

  /** An empty value counts as none. */
  take(label: string): Attribute | undefined {
    const attribute = this.peek(label);
    if (attribute) this.markTaken(attribute);
    return attribute?.value === '' ? undefined : attribute;
  }

  /** Takes an attribute only if `read` makes something of it. */
  takeIf<T>(label: string, read: (attribute: Attribute) => T | undefined): T | undefined {
    const attribute = this.peek(label);
    if (!attribute?.value) return undefined;
    const result = read(attribute);
    if (result !== undefined) this.markTaken(attribute);
    return result;
  }

  required(label: string): Attribute {
    const attribute = this.take(label);
    if (!attribute) throw this.lacks(label);
    return attribute;
  }

  lacks(label: string): Fault {
    return new Fault(this.line, `The ${this.block.kind} has no ${label}.`);
  }

  text(label: string): string {
    return this.take(label)?.value ?? '';
  }

  integer(label: string, range?: Range): number | undefined {
    const attribute = this.take(label);
    return attribute && integerIn(attribute, range);
  }

  /** For settings that can do without a value: a code that we do not know is retained. */
  knownCode<Name extends string>(label: string, codes: Codes<Name>): Name | undefined {
    return this.takeIf(label, (attribute) => codes.nameOf(integerIn(attribute)));
  }

  takeParts(kind: string): Attributes[] {
    this.#takenKinds.push(kind);
    return this.block.parts.filter((part) => part.kind === kind).map((part) => new Attributes(part, this.dialect));
  }

  /** Parts that must be as many as an attribute announces, if it is there. */
  takeCountedParts(kind: string, countLabel: string): Attributes[] {
    const parts = this.takeParts(kind);
    const count = this.take(countLabel);
    if (!count || integerIn(count, counts) === parts.length) return parts;
    const sentence = `The ${countLabel} is ${integerIn(count)}, but the ${this.block.kind} has ${parts.length}.`;
    throw new Fault(count.line, sentence, 'definitionCountMismatch');
  }

  /** What a part retains, for its object to keep under the part's name. */
  retainedAs(name: string): RetainedAttribute[] {
    return this.retained().map(({ label, value }) => ({ label: `${name}/${label}`, value }));
  }

  /** Ask last. A part of an unknown kind follows the attributes, as its opening line and the lines within it. */
  retained(): RetainedAttribute[] {
    const parts = this.block.parts.filter(({ kind }) => !this.#takenKinds.includes(kind));
    return Array.from(this.#untaken, (it) => ({ label: it.label, value: inUtf8(it) })).concat(
      parts.map((part) => ({ label: `${part.kind} {`, value: sourceOf(part, this.dialect) })),
    );
  }
}
