import { character, integer, time } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { compileExpression } from '../evaluation/expressions.js';
import { environmentOf, refusalOf, scopeFor, ticket } from '../fixtures.js';
import { checkAssignment, checkExpression, checkQualification } from '../typing/check.js';
import { parseExpression, parseQualification } from './parse.js';
import { printExpression, printQualification } from './print.js';

const scope = scopeFor('assignment');

describe('values from a process or SQL', () => {
  it.each([
    [`PROCESS("find ""$Text$"" $USER$ $5")`, { kind: 'process', command: 'find "$1004$" $-1$ $5' }],
    [
      `SQL("select $Count$", 2, IF NONE ERROR, IF MANY PICK)`,
      { kind: 'sql', sql: 'select $1001$', column: 2, noMatch: 'error', multipleMatches: 'pick' },
    ],
  ])('%s is stored by ids and printed by names', (text, tree) => {
    expect(parseExpression(text, scope)).toEqual(tree);
    expect(printExpression(tree, scope)).toBe(text);
  });

  it.each([
    `PROCESS($Text$)`,
    `PROCESS("a" + $Text$)`,
    `SQL("select 1")`,
    `SQL("select 1", 0)`,
    `SQL("select 1", 1, 2)`,
  ])('%s is refused', (text) => {
    expect(refusalOf(() => parseExpression(text, scope)).number).toBe(9002);
  });

  it.each(['search', 'condition'])('have no place in a %s, as text or as a tree', (use) => {
    for (const text of [`PROCESS("ls")`, `SQL("select 1", 1)`]) {
      expect(refusalOf(() => parseQualification(`'Text' = ${text}`, scopeFor(use))).message).toContain('an assignment');
      const side = parseExpression(text, scope);
      const tree = { kind: 'comparison', operator: '=', left: side, right: side };
      expect(checkQualification(tree, scopeFor(use))).toMatchObject([{ number: 9002 }]);
    }
  });

  it.each([
    [`PROCESS("ls $4242$")`, 314],
    [`SQL("select $Password$", 1)`, 351],
    [`PROCESS(" ")`, 9002],
    [`PROCESS("ls") * 2`, 312],
  ])('%s has a fault', (text, number) => {
    expect(checkExpression(parseExpression(text, scope), scope)).toMatchObject([{ number }]);
  });

  it.each([
    [`PROCESS("ls") + 1`, character('4'), character('41')],
    [`PROCESS("Application-Bus-Time-Add")`, time(86_400), character('86400')],
    [`SQL("q", 1) + 1`, integer(4), integer(5)],
    [`SQL("q", 1) + 1`, null, integer(1)],
    [`SQL("q", 1) + 60`, time(60), time(120)],
    [`LENGTH(SQL("q", 1))`, integer(400), integer(3)],
    [`LEFT("abc", SQL("q", 1) + 2)`, character('0'), character('ab')],
  ])('%s takes its type from %j', (text, fetched, result) => {
    const tree = parseExpression(text, scope);
    expect(checkAssignment(tree, { schema: ticket, field: ticket.field('Due') }, scope)).toEqual([]);
    expect(compileExpression(tree, scope)(environmentOf({}, { lookup: () => fetched }))).toEqual(result);
  });
});

describe('a search whose current entry can be of any schema', () => {
  const open = { schema: ticket, use: 'search', anyCurrent: true };

  it('takes fields by id, of any type, and prints them so', () => {
    const text = `'Due' > $8$ - 60 AND 'Status' = $4242$ AND 'Text' LIKE $1001$ + "%" AND 'Submitter' = $15.9.USER$`;
    const tree = parseQualification(text, open);
    expect(tree.terms[1].right).toEqual({ kind: 'field', fieldId: 4242, source: 'current' });
    expect(checkQualification(tree, open)).toEqual([]);
    expect(printQualification(tree, open)).toBe(text);
  });

  it('still checks the searched schema, and refuses names between dollars', () => {
    expect(refusalOf(() => parseQualification(`'4242' = $8$`, open)).number).toBe(1587);
    expect(refusalOf(() => parseQualification(`'Text' = $Text$`, open)).message).toContain('written by id');
  });
});
