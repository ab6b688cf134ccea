import {
  newDescribed,
  newField,
  newSchemaDefinition,
  Refusal,
  Schema,
  stockCoreFields,
  type Field,
  type FieldType,
  type Keyword,
  type Locale,
  type Value,
} from '@redress/model';
import type { Environment, Scope } from './scope.js';
import { convertForField } from './values/field-values.js';

// What the tests of this library share.

const stamp = { user: 'admin', time: 0 };

export const fieldOf = (id: number, name: string, type: FieldType, rest?: Partial<Field>): Field => ({
  ...newField(id, newDescribed(name, stamp), type),
  ...rest,
});

/** A field with the id of a core field takes its place. */
export function schemaWith(name: string, fields: readonly Field[]): Schema {
  const byId = new Map([...stockCoreFields(stamp), ...fields].map((field) => [field.id, field]));
  return new Schema(1, newSchemaDefinition(newDescribed(name, stamp)), byId.values());
}

export const ticket = schemaWith('Ticket', [
  fieldOf(102, 'Password', { kind: 'character' }),
  fieldOf(1001, 'Count', { kind: 'integer' }),
  fieldOf(1002, 'Ratio', { kind: 'real' }),
  fieldOf(1003, 'Cost', { kind: 'decimal' }),
  fieldOf(1004, 'Text', { kind: 'character' }),
  fieldOf(1005, 'Log', { kind: 'diary' }),
  fieldOf(1006, 'Due', { kind: 'time' }),
  fieldOf(1007, 'Day', { kind: 'date' }),
  fieldOf(1008, 'Opens', { kind: 'timeOfDay' }),
  fieldOf(1009, 'Scratch', { kind: 'character' }, { option: 'displayOnly' }),
  fieldOf(1010, 'File', { kind: 'attachment' }),
]);

export const people = schemaWith('People', [
  fieldOf(2001, 'Login', { kind: 'character' }),
  fieldOf(2002, 'Email', { kind: 'character' }),
  fieldOf(102, 'Password', { kind: 'character' }),
]);

export const scopeFor = (use: Scope['use'], schema = ticket): Scope => ({
  schema,
  use,
  findSchema: (name) => [schema, people].find((candidate) => candidate.name === name),
});

export const utc: Locale = { zone: 'UTC' };

export const secondsOf = (iso: string): number => Date.parse(iso) / 1000;

/** Values by field name, with `TR.` or `DB.` if wanted. Text is read as a caller's would be. */
export type Entry = Readonly<Partial<Record<string, string | Value>>>;

const keywordTexts: Partial<Record<Keyword, string>> = { USER: 'ann', SCHEMA: 'Ticket', ERRNO: '302' };

/** It is Monday, 15 December 2025, 13:00:42 UTC. */
export function environmentOf(entry: Entry = {}, changes?: Partial<Environment>): Environment {
  return {
    now: secondsOf('2025-12-15T13:00:42Z'),
    locale: utc,
    caseSensitive: true,
    field(id, source) {
      const field = ticket.field(id);
      const given = entry[{ entry: '', current: '', transaction: 'TR.', stored: 'DB.' }[source] + field.name] ?? null;
      return typeof given === 'string'
        ? convertForField({ type: 'character', value: given }, ticket, field, utc)
        : given;
    },
    keyword(keyword) {
      const value = keywordTexts[keyword];
      return value === undefined ? null : { type: 'character', value };
    },
    ...changes,
  };
}

export const diaryOf = (...texts: string[]): Value => ({
  type: 'diary',
  items: texts.map((text) => ({ user: 'ann', time: 0, text })),
});

export function refusalOf(action: () => unknown): Refusal {
  try {
    action();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
  throw new Error('Nothing was refused.');
}
