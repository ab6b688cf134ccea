import { isPlainWords } from '@redress/forms';
import { newDescribed, newField, newSchemaDefinition, Schema, stockCoreFields, type FieldType } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { faultsIn } from './formula-faults.js';
import { suggestionsAt } from './formula-suggestions.js';

const stamp = { user: 'admin', time: 0 };
const schemaWith = (name: string, fieldName: string, type: FieldType) =>
  new Schema(1, newSchemaDefinition(newDescribed(name, stamp)), [
    ...stockCoreFields(stamp),
    newField(1001, newDescribed(fieldName, stamp), type),
  ]);
const schema = schemaWith('Ticket', "Caller's count", { kind: 'integer' });
const people = schemaWith('People', 'Phone', { kind: 'character' });

/** `|` is the cursor. */
function suggested(kind, use, typed: string) {
  const scope = { schema, use, findSchema: () => people };
  const formula = typed.replace('|', '');
  const found = suggestionsAt(formula, typed.indexOf('|'), { kind, scope });
  return found && { replaces: formula.slice(found.from, found.to), labels: found.options.map(({ label }) => label) };
}

describe('the formula editor', () => {
  it.each([
    ['qualification', 'search', `'|`, `'Caller''s count'`, `'TR.Status'`],
    ['qualification', 'search', `'Sta|`, `'Status History.New.TIME'`, '$USER$'],
    ['qualification', 'condition', `'|`, `'DB.Status'`, 'UPPER'],
    ['qualification', 'search', `'Status' |`, 'LIKE', 'AND'],
    ['qualification', 'search', `'Status' != |`, '"New"', '$Status$'],
    ['qualification', 'search', `'Status' = "New" |`, 'AND', '='],
    ['expression', 'assignment', `UP|`, 'UPPER', 'NOT'],
    ['expression', 'assignment', `LOOKUP("People", '|`, `'Phone'`, `'Caller''s count'`],
    ['text', 'assignment', `It's $5 for $USER$ and $Sub|`, '$Submitter$', 'UPPER'],
  ])('suggests in a %s for a %s after %s', (kind, use, typed, offered, withheld) => {
    const labels = suggested(kind, use, typed)?.labels;
    expect(labels).toContain(offered);
    expect(labels).not.toContain(withheld);
  });

  it('replaces the rest of a name, but not what follows an open quote', () => {
    expect(suggested('qualification', 'search', `'St|atus' = 1`)?.replaces).toBe(`'Status'`);
    expect(suggested('qualification', 'search', `'St| AND 'Submitter' = "a"`)?.replaces).toBe(`'St`);
    expect(suggested('text', 'assignment', 'By $USER$ |')).toBeUndefined();
  });

  it.each([
    [`'Status' = "New" AND\n'Colour' = 1`, `'Colour'`],
    [`'Submitter' = "x" AND 'Status' = "Nonsense"`, '"Nonsense"'],
    [`'Submitter' = "never closed`, '"never closed'],
  ])('underlines the fault in %s', (formula, faulty) => {
    const faults = faultsIn(formula, 'qualification', { schema, use: 'search' });
    expect(faults.map(({ from, to }) => formula.slice(from, to))).toEqual([faulty]);
  });

  it('tells plain words from an attempt at a qualification', () => {
    const words = ["can't print", 'I like cats', '$5 refund', '"a = b"', 'not working'];
    const attempts = [`'Sta`, 'Status = New', `NOT ('Status'`, '$USER$ LIKE "a%"'];
    expect([...words, ...attempts].filter(isPlainWords)).toEqual(words);
  });
});
