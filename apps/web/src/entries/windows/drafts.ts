import { lookOf } from '@redress/forms';
import { isPassword, type Field, type Schema, type Values } from '@redress/model';
import { identity } from '../../session/session.js';
import type { Edits } from './edits.js';
import { valuesFromText, valuesToText, valuesWhere } from './stored-values.js';

export const isSecret = (field: Field): boolean =>
  isPassword(field) || field.displays.some((display) => lookOf(display).textStyle === 'masked');

type Part = 'typed' | 'from' | 'key';

/** Unsaved typing, kept by the browser's tab so that it survives a reload. */
export class Draft {
  readonly #name: string;
  /** A reload stays on it. */
  readonly #path = location.pathname;

  constructor(
    private readonly schema: Schema,
    entryId = '',
  ) {
    this.#name = JSON.stringify([identity().user.login, schema.name, entryId]);
  }

  /** `from` has the values that the typing replaced, which tell whether someone else has changed them since. */
  read(): { readonly typed: Values; readonly from: Values; readonly key: string | undefined } {
    const values = (part: Part) => valuesFromText(this.#get(part) ?? '', this.schema);
    return { typed: values('typed'), from: values('from'), key: this.#get('key') };
  }

  write({ base, edits, typed, conflicts }: Edits, key = ''): void {
    const kept = valuesWhere(edits, this.schema, (field) => typed.has(field.id) && !isSecret(field));
    if (kept.size === 0) {
      this.forget();
      return;
    }
    const from = valuesWhere(
      new Map([...base, ...conflicts]),
      this.schema,
      ({ id, type }) => kept.has(id) && type.kind !== 'diary',
    );
    try {
      sessionStorage.setItem(this.#keyOf('typed'), valuesToText(kept));
      sessionStorage.setItem(this.#keyOf('from'), valuesToText(from));
      sessionStorage.setItem(this.#keyOf('key'), key);
    } catch {
      // The storage is full. An older draft would mislead, and the browser still asks before a reload.
      this.forget();
    }
  }

  forget(): void {
    for (const part of ['typed', 'from', 'key'] as const) sessionStorage.removeItem(this.#keyOf(part));
  }

  /** Whoever has left the page has agreed to lose the typing. */
  forgetIfLeft(): void {
    if (location.pathname !== this.#path) this.forget();
  }

  #keyOf(part: Part): string {
    return `draft ${this.#name} ${part}`;
  }

  #get(part: Part): string | undefined {
    return sessionStorage.getItem(this.#keyOf(part)) || undefined;
  }
}
