import { character, integer } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { fieldOf, refusalOf, schemaWith, scopeFor } from '../fixtures.js';
import { parseExpression, parseQualification } from './parse.js';
import { printExpression, printQualification } from './print.js';

const condition = scopeFor('condition');
const assignment = scopeFor('assignment');
const value = (it) => ({ kind: 'value', value: it });
const field = (fieldId, source = 'entry') => ({ kind: 'field', fieldId, source });

describe('parseQualification', () => {
  it('keeps a literal as it was written', () => {
    expect(parseQualification(`'Status' = "Assigned"`, condition)).toEqual({
      kind: 'comparison',
      operator: '=',
      left: field(7),
      right: value(character('Assigned')),
    });
  });

  it('takes blank text as no qualification', () => {
    expect(parseQualification(' \n\t', condition)).toBeUndefined();
    expect(printQualification(undefined, condition)).toBe('');
  });

  it.each([
    [`'7'=1||'7'=2&&!'8'<>"a"`, `'Status' = 1 OR ('Status' = 2 AND NOT ('Short Description' != "a"))`],
    [`not 'Status'="New" and 1=1`, `NOT ('Status' = "New") AND 1 = 1`],
    [`'Text' not like "a""b"`, `NOT ('Text' LIKE "a""b")`],
    [`(('Count' + 1) * 2 > (3))`, `('Count' + 1) * 2 > 3`],
    [`1 - 2 - (3 - 4) + 5 * 6 % 7 = - 'Count' - -1`, `1 - 2 - (3 - 4) + 5 * 6 % 7 = -'Count' - -1`],
    [`'TR.7' != 'DB.Status'`, `'TR.Status' != 'DB.Status'`],
    [`'15.2.time' < 'Status-History.Closed.TIME'`, `'Status History.Fixed.TIME' < 'Status History.Closed.TIME'`],
    [
      String.raw`$user$ = $-1$ OR $\NULL$ == $--1$ OR $8$ = ""`,
      `$USER$ = $USER$ OR $NULL$ = $NULL$ OR $Short Description$ = ""`,
    ],
  ])('reads %s', (text, printed) => {
    expect(printQualification(parseQualification(text, condition), condition)).toBe(printed);
  });

  it.each([
    [`'Count' = `, 9002, 'column 11, where it ends. Expected a value'],
    [`'Count' = 1 'Count'`, 9002, `column 13, near "'Count'". Expected AND, OR or the end`],
    [`'Count' AND 1 = 1`, 9002, 'column 9, near "AND 1 = 1". Expected a comparison'],
    [`1 = 1 AND\r\n  "😀" = "abc`, 9002, 'line 2, column 9, near ""abc". This " is never closed'],
    [`(1 = 1`, 9002, 'Expected a closing parenthesis'],
    [`1 + (1 = 1) = 2`, 9002, 'column 5, near "(1 = 1) = 2". Expected a value, but this is a condition'],
    [`1 < 2 < 3`, 9002, 'column 7'],
    [`Status = 1`, 9002, `column 1, near "Status = 1". Expected a value: a 'Field'`],
    [`'Text' = “a”`, 9002, 'Use straight quotes'],
    [`UPPER('Text') = "A"`, 9002, 'Only an assignment can use UPPER'],
    [`'Text' = "a\0"`, 9002, 'column 12, near "\\u0000"". The text holds a NUL'],
    [`'Text' = "\ud800"`, 9002, 'half of a surrogate pair'],
    [`1 = 'Nope'`, 1587, `column 5, near "'Nope'". Schema "Ticket" has no field "Nope"`],
    [`'Status History.Nope.TIME' = 1`, 1587, 'has no field'],
    [`'Ratio' > 1e999`, 306, 'column 11'],
    [`'Cost' > ${'9'.repeat(39)}`, 306, '38 digits'],
  ])('refuses %j with %i', (text, number, words) => {
    const refusal = refusalOf(() => parseQualification(text, condition));
    expect(refusal.number).toBe(number);
    expect(refusal.message).toContain(words);
  });

  it('has no current entry in a search', () => {
    expect(refusalOf(() => parseQualification('$Count$ = 1', scopeFor('search'))).number).toBe(1587);
  });

  it.each([
    ['parentheses', (n) => `${'('.repeat(n)}1 = 1${')'.repeat(n)}`],
    ['negations', (n) => `${'!'.repeat(n)}1 = 1`],
    ['signs', (n) => `${'-'.repeat(n)}'Count' = 1`],
    ['changes of operator', (n) => `1${Array.from({ length: n }, (_, at) => (at % 2 ? '+1' : '-1')).join('')} = 1`],
  ])('takes 64 %s and no more', (_, nested) => {
    expect(parseQualification(nested(64), condition)).toBeDefined();
    expect(refusalOf(() => parseQualification(nested(65), condition)).number).toBe(9003);
    expect(refusalOf(() => parseQualification(nested(200_000), condition)).number).toBe(9003);
  });

  it('takes a megabyte as one flat list, and no more', () => {
    const text = Array(149_000).fill(`'7'=1`).join('||');
    expect(parseQualification(text, condition).terms).toHaveLength(149_000);
    expect(refusalOf(() => parseQualification(`'8' = "${'é'.repeat(2 ** 19)}"`, condition)).number).toBe(9003);
  });
});

describe('names', () => {
  const labelled = (id, name, ...labels) =>
    fieldOf(
      id,
      name,
      { kind: 'character' },
      { displays: labels.map((label, viewId) => ({ viewId, label, properties: [] })) },
    );
  const schema = schemaWith('Odd', [
    labelled(1001, 'TR.Status', 'Status'),
    labelled(1002, 'USER', 'Caller', 'Anrufer'),
    labelled(1003, '7', 'Twice'),
    labelled(1004, `Doug's $`, 'Twice'),
  ]);
  const scope = scopeFor('condition', schema);

  it.each([
    [`'TR.Status'`, field(1001), `'TR.Status'`],
    [`'TR.7'`, field(7, 'transaction'), `'TR.7'`],
    [`'Status'`, field(7), `'Status'`],
    [`'1003'`, field(1003), `'1003'`],
    [`'Doug''s $'`, field(1004), `'Doug''s $'`],
    [`$1004$`, field(1004, 'current'), `$1004$`],
    [`$Caller$`, field(1002, 'current'), `$1002$`],
    [`$USER$`, { kind: 'keyword', keyword: 'USER' }, `$USER$`],
    [`'DB.Caller'`, field(1002, 'stored'), `'DB.USER'`],
  ])('reads %s', (text, tree, printed) => {
    expect(parseExpression(text, scope)).toEqual(tree);
    expect(printExpression(tree, scope)).toBe(printed);
  });

  it('takes the labels of the chosen view, if they are not shared', () => {
    expect(parseExpression(`'Anrufer'`, { ...scope, viewId: 1 })).toEqual(field(1002));
    expect(refusalOf(() => parseExpression(`'Anrufer'`, scope)).number).toBe(1587);
    expect(refusalOf(() => parseExpression(`'Twice'`, scope)).number).toBe(1587);
  });
});

describe('parseExpression', () => {
  it.each([
    ['5', integer(5)],
    ['-2147483648', integer(-2147483648)],
    ['4000000000', { type: 'decimal', value: '4000000000' }],
    ['-.50', { type: 'decimal', value: '-0.50' }],
    ['25E-1', { type: 'real', value: 2.5 }],
  ])('gives %s its type', (text, expected) => {
    expect(parseExpression(text, assignment)).toEqual(value(expected));
  });

  it('takes either quote for a field of the current entry', () => {
    expect(printExpression(parseExpression(`left('Text', $Count$)`, assignment), assignment)).toBe(
      'LEFT($Text$, $Count$)',
    );
  });

  it('reads a look-up in the names of both schemas', () => {
    expect(parseExpression(`LOOKUP("People", 'Email', 'Login' = $Submitter$, if none error)`, assignment)).toEqual({
      kind: 'lookup',
      schema: 'People',
      take: field(2002),
      qualification: { kind: 'comparison', operator: '=', left: field(2001), right: field(2, 'current') },
      noMatch: 'error',
      multipleMatches: 'first',
    });
  });

  it.each([
    [`LOOKUP("Nobody", 'Email')`, 303],
    [`LOOKUP("People", 'Count')`, 1587],
    [`LOOKUP("People", 'TR.Email')`, 242],
    [`LOOKUP("People")`, 9002],
    [`LOOKUP("People", 'Email', IF NONE FIRST)`, 9002],
    [`SHOUT("a")`, 9002],
    [`1 = 1`, 9002],
    [``, 9002],
  ])('refuses %j with %i', (text, number) => {
    expect(refusalOf(() => parseExpression(text, assignment)).number).toBe(number);
  });
});
