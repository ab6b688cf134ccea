import { character, functionNames, integer, keywords, time } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fieldOf, people, schemaWith, scopeFor } from '../fixtures.js';
import { resolveText } from '../substitution.js';
import { parseExpression, parseQualification } from './parse.js';
import { printExpression, printQualification } from './print.js';

const runs = {
  seed: Number(process.env.REDRESS_TEST_SEED ?? 1),
  numRuns: Number(process.env.REDRESS_TEST_RUNS ?? 300),
};

const fragments = fc.constantFrom(
  ...[
    `'`,
    '"',
    '$',
    '.',
    ' ',
    '\\',
    '\n',
    '😀',
    'a',
    '0',
    '7',
    '15',
    '1001',
    '-1',
    '--1',
    'TR.',
    'DB.',
    'USER',
    'NULL',
  ],
  ...['.TIME', '.USER', '15.1', 'Status History', 'Status History.New', 'New', 'Status', 'user', 'AND'],
);
const awkward = fc.string({ unit: fragments, minLength: 1, maxLength: 3 });

const ids = [7, 15, 1001, 1002, 1003, 1004, 1005];
const schemas = fc
  .tuple(
    fc.uniqueArray(awkward, { minLength: ids.length, maxLength: ids.length }),
    fc.uniqueArray(awkward, { minLength: 3, maxLength: 3 }),
    awkward,
  )
  .map(([names, labels, label]) => {
    const choices = labels.map((text, value) => ({ value, label: text }));
    const displays = [{ viewId: 0, label, properties: [] }];
    const typeOf = (id) => (id === 7 ? { kind: 'selection', choices } : { kind: 'character' });
    return schemaWith(
      'Odd',
      ids.map((id, at) => fieldOf(id, names[at], typeOf(id), id === 1001 ? { displays } : {})),
    );
  });

const kind = (name, parts) => fc.record({ kind: fc.constant(name), ...parts }, { noNullPrototype: true });
const list = (item, minLength) => fc.array(item, { minLength, maxLength: 3 });

const literals = fc.oneof(
  fc.constant(null),
  fc.integer().map(integer),
  fc.oneof(awkward, fc.string({ unit: 'grapheme' })).map(character),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => ({ type: 'real', value: value + 0 })),
  fc.stringMatching(/^-?\d{1,19}(\.\d{1,19})?$/).map((value) => ({ type: 'decimal', value })),
);
const fields = (fieldIds, sources) =>
  kind('field', { fieldId: fc.constantFrom(...fieldIds), source: fc.constantFrom(...sources) });
const visits = (...sources) =>
  kind('statusHistory', {
    status: fc.nat(2),
    part: fc.constantFrom('user', 'time'),
    source: fc.constantFrom(...sources),
  });

const expressions = (references, more = () => []) =>
  fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        kind('value', { value: literals }),
        kind('keyword', { keyword: fc.constantFrom(...keywords) }),
        ...references,
      ),
      kind('arithmetic', { operator: fc.constantFrom(...'+-*/%'), operands: list(tie('any'), 2) }),
      kind('negate', { operand: tie('any') }),
      ...more(tie('any')),
    ),
  })).any;

const qualifications = (operands) =>
  fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      kind('comparison', {
        operator: fc.constantFrom('=', '!=', '<', '<=', '>', '>=', 'LIKE'),
        left: operands,
        right: operands,
      }),
      kind('and', { terms: list(tie('any'), 2) }),
      kind('or', { terms: list(tie('any'), 2) }),
      kind('not', { term: tie('any') }),
    ),
  })).any;

describe('printing and then parsing', () => {
  it('returns the same qualification, whatever the fields are named', () => {
    const operands = expressions([
      fields(ids, ['entry', 'transaction', 'stored', 'current']),
      visits('entry', 'current'),
    ]);
    fc.assert(
      fc.property(schemas, qualifications(operands), (schema, tree) => {
        const scope = scopeFor('condition', schema);
        expect(parseQualification(printQualification(tree, scope), scope)).toEqual(tree);
      }),
      runs,
    );
  });

  it('returns the same command and query, whatever dollars they hold', () => {
    const placeholders = fc.constantFrom(...[...ids, 4242, -1, '--1', -99].map((code) => `$${code}$`));
    const texts = fc.string({ unit: fc.oneof(fragments, placeholders), maxLength: 6 });
    fc.assert(
      fc.property(schemas, texts, fc.boolean(), (schema, written, isSql) => {
        const scope = scopeFor('assignment', schema);
        const text = resolveText(written, schema);
        const tree = isSql
          ? { kind: 'sql', sql: text, column: 3, noMatch: 'error', multipleMatches: 'null' }
          : { kind: 'process', command: text };
        expect(parseExpression(printExpression(tree, scope), scope)).toEqual(tree);
      }),
      runs,
    );
  });

  it('returns the same assignment', () => {
    const current = [fields(ids, ['current']), visits('current')];
    const searched = [fields([2001, 2002], ['entry']), visits('entry')];
    const matchRules = {
      noMatch: fc.constantFrom('error', 'null'),
      multipleMatches: fc.constantFrom('error', 'null', 'first', 'pick'),
    };
    const lookups = kind('lookup', {
      schema: fc.constant(people.name),
      take: fc.oneof(...searched),
      qualification: fc.option(qualifications(fc.oneof(...current, ...searched)), { nil: undefined }),
      ...matchRules,
    });
    const calls = (any) => [kind('function', { name: fc.constantFrom(...functionNames), arguments: list(any, 0) })];
    fc.assert(
      fc.property(schemas, expressions([...current, lookups], calls), (schema, tree) => {
        const scope = scopeFor('assignment', schema);
        expect(parseExpression(printExpression(tree, scope), scope)).toEqual(tree);
      }),
      runs,
    );
  });
});

describe('printQualification', () => {
  const value = (it) => ({ kind: 'value', value: it });
  const field = (fieldId) => ({ kind: 'field', fieldId, source: 'entry' });
  const plus = (...operands) => ({ kind: 'arithmetic', operator: '+', operands });

  it.each([
    [field(7), value({ type: 'selection', value: 1 }), `'Status' = "Assigned"`],
    [field(7), value({ type: 'selection', value: 9 }), `'Status' = 9`],
    [field(1006), value(time(86_400)), `'Due' = "1970-01-02T00:00:00Z"`],
    [field(1007), value({ type: 'date', value: 1 }), `'Day' = "1970-01-02"`],
    [field(1008), value({ type: 'timeOfDay', value: 61 }), `'Opens' = "00:01:01"`],
    [field(1006), plus(value(time(86_400)), value(integer(1))), `'Due' = 86400 + 1`],
    [field(4242), value(null), `'4242' = $NULL$`],
  ])('spells what has no literal of its own (%#)', (left, right, text) => {
    expect(printQualification({ kind: 'comparison', operator: '=', left, right }, scopeFor('search'))).toBe(text);
  });

  it('prints a look-up in a missing schema by ids', () => {
    const lookup = { kind: 'lookup', schema: 'Gone', take: field(8), noMatch: 'null', multipleMatches: 'error' };
    expect(printExpression(lookup, scopeFor('assignment'))).toBe(`LOOKUP("Gone", '8', IF MANY ERROR)`);
  });
});
