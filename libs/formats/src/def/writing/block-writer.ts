import { encodeDiary } from '@redress/language';
import type { Described, RetainedAttribute } from '@redress/model';
import { labelColumn } from '../lines.js';
import { attributeLines } from './attribute-lines.js';

type Text = string | number;

export const objectIndent = 3;
export const actionIndent = 6;

const indents = new Map([
  ['display-instance', 1],
  ['display-prop', objectIndent],
  ...['primary', 'secondary', 'join-option', 'join-query', 'mapschema', 'mapfield'].map(
    (it) => [it, actionIndent] as const,
  ),
]);

/** The attributes and parts of one block. What is retained fills in where the model is silent, and else gives way. */
export class BlockWriter {
  readonly #lines: string[] = [];
  /** In the order of the file. */
  #retained: readonly RetainedAttribute[];
  readonly #retainedByPart = new Map<string, RetainedAttribute[]>();

  constructor(
    retained: readonly RetainedAttribute[],
    private readonly indent = objectIndent,
  ) {
    this.#retained = retained.filter(({ label }) => !label.includes('/'));
    for (const { label, value } of retained) {
      const [part = '', own] = label.split('/');
      if (own === undefined) continue;
      const others = this.#retainedByPart.get(part) ?? [];
      others.push({ label: own, value });
      this.#retainedByPart.set(part, others);
    }
  }

  /** One more line with a label. */
  add(label: string, value: Text): this {
    const indent = indents.get(label) ?? (/^(table|col)field-/.test(label) ? 0 : this.indent);
    this.#lines.push(attributeLines(label, String(value), indent));
    return this;
  }

  addAll(label: string, values: readonly Text[]): this {
    for (const value of values) this.add(label, value);
    return this;
  }

  /** An attribute that a block has at most once. */
  set(label: string, value: Text | undefined): this {
    if (value === undefined || value === '') return this.keep(label);
    this.take(label);
    return this.add(label, value);
  }

  /** Writes what is retained under a label at this place, or else what a server would expect there. */
  keep(label: string, usual?: Text): this {
    const values = this.take(label);
    return this.addAll(label, values.length > 0 || usual === undefined ? values : [usual]);
  }

  /** What is retained under a label, which is then the caller's to write. */
  take(label: string): string[] {
    const values = this.#retained.filter((it) => it.label === label).map(({ value }) => value);
    if (values.length > 0) this.#retained = this.#retained.filter((it) => it.label !== label);
    return values;
  }

  /** What a part such as `action 2` retained. */
  retainedBy(part: string): readonly RetainedAttribute[] {
    return this.#retainedByPart.get(part) ?? [];
  }

  /** Parts in order of their numbers, such as the 2 of `reference 2`. */
  retainingParts(kind: string): number[] {
    const names = [...this.#retainedByPart.keys()].filter((name) => name.startsWith(`${kind} `));
    return names.map((name) => Number(name.slice(kind.length))).sort((a, b) => a - b);
  }

  stamp({ fileTime, modifiedTime, owner, lastChangedBy }: Described): this {
    return this.set('timestamp', (fileTime ?? modifiedTime) || undefined)
      .set('owner', owner)
      .set('last-changed', lastChangedBy);
  }

  notes({ helpText, changeDiary }: Described): this {
    return this.set('help-text', helpText).set('change-diary', encodeDiary(changeDiary)).keep('object-prop');
  }

  /** Lines from a file. Any that is no attribute becomes one, since it could end the block. */
  addSource(source: string): this {
    for (const line of source === '' ? [] : source.split('\n')) {
      if (labelColumn.test(line)) this.#lines.push(line);
      else this.add('redress-text', line);
    }
    return this;
  }

  /** Writes all that is still retained. */
  keepRest(): this {
    const rest = this.#retained;
    this.#retained = [];
    const isPart = (label: string) => /^[a-z][\w -]{0,59} \{$/i.test(label);
    for (const { label, value } of rest.filter((it) => !isPart(it.label))) {
      if (labelColumn.exec(`${label}:`)?.[1]?.trimEnd() === label) this.add(label, value);
      else this.add('redress-text', `${label}: ${value}`);
    }
    for (const { label, value } of rest) if (isPart(label)) this.part(label, new BlockWriter([]).addSource(value));
    return this;
  }

  /** The closing brace is indented as the opening is. */
  part(opening: string, part: BlockWriter): this {
    this.#lines.push(part.between(opening, opening.replace(/\S.*/, '}')));
    return this;
  }

  between(opening: string, closing: string): string {
    return [opening, ...this.keepRest().#lines, closing].join('\n');
  }
}

/** The version whose labels we write. An imported object keeps its own, in which its retained attributes are. */
export const exportVersion = 12;
