import { character, integer } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { scopeFor, ticket, utc } from '../fixtures.js';
import { parseExpression, parseQualification } from '../syntax/parse.js';
import { checkAssignment, checkExpression, checkQualification, typeOf } from './check.js';

const numbers = (messages) => messages.map(({ number }) => number);
const check = (text, scope) => checkQualification(parseQualification(text, scope), scope);

describe('checkQualification', () => {
  it.each([
    // The text, its faults in a search, and its faults in a filter's condition.
    [`'Status' < "Fixed" AND 'Status' != 9 AND 'Status' + 1 = "2"`, [], []],
    [`'Count' > "2.5" AND 'Cost' = 'Ratio' AND 'Count' = ""`, [], []],
    [`'Due' > $DATE$ - 86400 AND 'Day' <= $TIMESTAMP$ AND 'Opens' > $TIME$ AND 'Due' - 'Create Date' > 1.5`, [], []],
    [`'Log' LIKE "%a%" AND $USER$ LIKE 'Text' + "%" + 5`, [], []],
    [`'Status' = "Open"`, [306], [306]],
    [`'Count' = "many"`, [313], [313]],
    [`'Due' > "yesterday"`, [313], [313]],
    [`'Text' = 5`, [313], [313]],
    [`'Text' = 'Count'`, [313], [313]],
    [`'Status' LIKE "N%"`, [313], [313]],
    [`'Day' = 'Opens'`, [313], [313]],
    [`'Status History' = "a"`, [313], [313]],
    [`'Text' LIKE "[a"`, [179], [179]],
    [`'Text' LIKE "${'_'.repeat(1001)}"`, [9003], [9003]],
    [`'Text' * 2 = 1`, [312], [312]],
    [`'Due' + 'Due' = 1`, [312], [312]],
    [`'Ratio' % 2 = 1`, [312], [312]],
    [`-'Due' = 1`, [312], [312]],
    [`'Password' = "a"`, [351], [351]],
    [`'Password' != $NULL$`, [351], [351]],
    [`'Text' = $DEFAULT$`, [198], [198]],
    [`'TR.Text' = 'DB.Text'`, [242], []],
    [`'Scratch' = "a"`, [313], []],
    [`'File' = $NULL$`, [], []],
    [`'Due' > 'Day'`, [313], []],
    [`'Log' = 'Log'`, [313], []],
    [`'Text' + 'Count' = "a1"`, [312], []],
    [`${Array(202).fill(`'Count'`).join('+')} = 1`, [9003], []],
    [`'Password' = 1 OR 'Text' - 1 = 1 OR 'Status' = "Open"`, [351, 312, 306], [351, 312, 306]],
  ])('finds the faults of %s', (text, inSearch, inCondition) => {
    expect(numbers(check(text, scopeFor('search')))).toEqual(inSearch);
    expect(numbers(check(text, scopeFor('condition')))).toEqual(inCondition);
  });

  it('names the schema, the field, the value and the choices', () => {
    expect(check(`"Open" = 'Status'`, scopeFor('search'))).toEqual([
      {
        type: 'error',
        number: 306,
        text: 'The value "Open", used with field "Status" of schema "Ticket", is not one of the choices: "New", "Assigned", "Fixed", "Rejected", "Closed".',
        schema: 'Ticket',
        field: 'Status',
        value: 'Open',
      },
    ]);
  });

  it('reads dates if it is given the locale', () => {
    const checkIn = (locale) => numbers(check(`'Due' > "25/12/2025"`, { ...scopeFor('search'), locale }));
    expect(checkIn(utc)).toEqual([313]);
    expect(checkIn({ ...utc, language: 'en-GB' })).toEqual([]);
    expect(checkIn(undefined)).toEqual([]);
  });

  const value = (it) => ({ kind: 'value', value: it });
  const one = value(integer(1));
  const equals = (right) => ({ kind: 'comparison', operator: '=', left: one, right });
  const nested = (depth) => Array.from({ length: depth }).reduce((term) => ({ kind: 'not', term }), equals(one));

  it.each([
    ['64 levels', nested(64), []],
    ['65 levels', nested(65), [9003]],
    ['100,000 levels', nested(100_000), [9003]],
    ['too many terms', { kind: 'or', terms: Array(300_000).fill(equals(one)) }, [9003]],
    ['too much text', equals(value(character('a'.repeat(2 ** 20)))), [9003]],
    ['an empty OR', { kind: 'or', terms: [] }, [9002]],
    ['a lone operand', equals({ kind: 'arithmetic', operator: '+', operands: [one] }), [9002]],
    ['a NUL', equals(value(character('\0'))), [310]],
    ['a lone surrogate', equals(value(character('\udc00'))), [310]],
    ['NaN', equals(value({ type: 'real', value: NaN })), [310]],
    ['a fraction as an integer', equals(value(integer(0.5))), [310]],
    ['a malformed decimal', equals(value({ type: 'decimal', value: '1e5' })), [310]],
    ['a time out of range', equals(value({ type: 'time', value: 1e12 })), [306]],
    ['a missing field', equals({ kind: 'field', fieldId: 4242, source: 'entry' }), [314]],
    ['a missing status', equals({ kind: 'statusHistory', status: 9, part: 'time', source: 'entry' }), [314]],
    ['the current entry', equals({ kind: 'field', fieldId: 1001, source: 'current' }), [9002]],
    ['a function', equals({ kind: 'function', name: 'TRUNC', arguments: [one] }), [9002]],
    [
      'a bad value beside a missing field',
      { kind: 'or', terms: [equals(value(integer(NaN))), equals({ kind: 'field', fieldId: 4242, source: 'entry' })] },
      [310, 314],
    ],
  ])('checks a tree with %s', (_, tree, expected) => {
    expect(numbers(checkQualification(tree, scopeFor('search')))).toEqual(expected);
  });
});

describe('assignments', () => {
  const scope = scopeFor('assignment');

  it.each([
    ['Status', `"Fixed"`, []],
    ['Count', `2.5`, []],
    ['Count', `$TIMESTAMP$`, []],
    ['Count', `$Text$`, []],
    ['Log', `"Due " + $Due$ + $Log$`, []],
    ['Due', `$DEFAULT$`, []],
    ['File', `$NULL$`, []],
    ['Password', `$Password$`, []],
    ['Text', `LOOKUP("People", 'Email', 'Login' = $Scratch$)`, []],
    ['Status', `"Open"`, [306]],
    ['Count', `"many"`, [310]],
    ['Count', `$USER$`, [310]],
    ['Day', `$Opens$`, [310]],
    ['File', `$Text$`, [310]],
    ['Status History', `$Text$`, [310]],
    ['Text', `$DEFAULT$ + "a"`, [198]],
    ['Text', `$Password$`, [351]],
    ['Text', `'DB.Text'`, [242]],
    ['Text', `LOOKUP("People", 'Password')`, [351]],
    ['Text', `LOOKUP("People", 'Email', 'Status' = "Open")`, [306]],
    ['Text', `LEFT("a") + MAX(1) + SUBSTR("a", 1, 2, 3)`, [9002, 9002, 9002]],
    ['Text', `LEFT("a", "b")`, [310]],
    ['Text', `CONVERT(1, 99)`, [310]],
    ['Text', `DATENAME("year", $Due$)`, [310]],
    ['Text', `YEAR($Status$)`, [310]],
  ])('checks setting %s to %s', (name, text, expected) => {
    const target = { schema: ticket, field: ticket.field(name) };
    expect(numbers(checkAssignment(parseExpression(text, scope), target, scope))).toEqual(expected);
  });

  it('finds a look-up in a missing schema', () => {
    const lookup = { ...parseExpression(`LOOKUP("People", 'Email')`, scope), schema: 'Gone' };
    expect(numbers(checkExpression(lookup, scope))).toEqual([303]);
  });

  it.each([
    [`$Status$ + 1`, 'integer'],
    [`$Count$ * 1.5`, 'decimal'],
    [`$Cost$ / $Ratio$`, 'real'],
    [`$Due$ - $DATE$`, 'integer'],
    [`$DATE$ + 1`, 'time'],
    [`$Day$ + 1`, 'date'],
    [`$Log$`, 'character'],
    [`CONVERT($Text$, 13)`, 'date'],
    [`LOOKUP("People", 'Create Date')`, 'time'],
    [`$NULL$`, undefined],
  ])('gives %s the type %s', (text, type) => {
    expect(typeOf(parseExpression(text, scope), scope)).toBe(type);
  });
});
