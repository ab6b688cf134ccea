import {
  checkQualification,
  compileCondition,
  compileExpression,
  isoText,
  parseExpression,
  parseQualification,
} from '@redress/language';
import {
  character,
  newDescribed,
  newField,
  newSchemaDefinition,
  ranges,
  Refusal,
  Schema,
  valueTypeOf,
} from '@redress/model';
import { startDatabase } from '@redress/testing';
import fc from 'fast-check';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { columnDefinition, columnFields, columnName } from '../tables/schema-tables.js';
import { expressionSql, qualificationSql } from './compile.js';
import { Parameters } from './parameters.js';

const runs = {
  seed: Number(process.env.REDRESS_TEST_SEED ?? 1),
  numRuns: Number(process.env.REDRESS_TEST_RUNS ?? 500),
};

const now = 1_765_803_642;
const choices = ['New', 'Assigned', 'Fixed'].map((label, value) => ({ label, value }));
const letters = [...'aAbBzZ01 %_[]^-\\\n"éÉßİıiΣσςΩω\ufffd😀𐐀𐐨'];

const texts = fc.string({ unit: fc.oneof(fc.constantFrom(...'aAb'), fc.constantFrom(...letters)), maxLength: 3 });
const within = ({ min, max }, ...usual) =>
  fc.oneof(fc.constantFrom(min, max, ...usual, ...usual), fc.integer({ min: 0, max: 3 }), fc.integer({ min, max }));
const times = within(ranges.time, now, now - 60, now - 28_842, -1);
const valuesByType = {
  integer: within(ranges.integer, -1, -7, 60),
  real: fc.oneof(
    fc.constantFrom(0, 1, 2, -0.5, 0.1, 2.5, 1e149, -1e150, 1e-140, 5e-324, Number.MAX_VALUE),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  ),
  decimal: fc.oneof(
    fc.constantFrom('0.00', '1.00', '2', '2.50', '-0.5', '0.1', '9'.repeat(38), `0.${'0'.repeat(37)}1`),
    fc.stringMatching(/^-?[1-9]\d{0,18}\.\d{1,19}$/),
  ),
  character: texts,
  selection: fc.nat(2),
  time: times,
  date: within(ranges.date, 20_437, 20_436),
  timeOfDay: within(ranges.timeOfDay, 28_842, 43_200),
};
const scalarTypes = Object.keys(valuesByType);

// Two fields of each type, named like "integer1", besides a diary and the status history.
const stamp = { user: 'admin', time: 0 };
const fieldOf = (id, name, kind) => newField(id, newDescribed(name, stamp), { kind, choices });
const schema = new Schema(1, newSchemaDefinition(newDescribed('Ticket', stamp)), [
  fieldOf(7, 'Status', 'selection'),
  fieldOf(15, 'History', 'character'),
  fieldOf(999, 'Log', 'diary'),
  ...scalarTypes.flatMap((type, at) => [1, 2].map((n) => fieldOf(1000 + at * 10 + n, type + n, type))),
]);
const scope = { schema, current: schema, use: 'search' };

function valuesFor(field) {
  const type = valueTypeOf(field);
  const stamped = { user: texts, time: times };
  if (type === 'diary')
    return fc.array(fc.record({ ...stamped, text: texts }), { maxLength: 3 }).map((items) => ({ type, items }));
  if (type !== 'statusHistory') return valuesByType[type].map((value) => ({ type, value }));
  const visits = fc.uniqueArray(fc.record({ ...stamped, status: fc.nat(2) }), { selector: ({ status }) => status });
  return visits.map((list) => ({ type, visits: list }));
}
const entries = fc.record(Object.fromEntries(schema.fields.map((field) => [field.id, fc.option(valuesFor(field))])));
const rows = fc.sample(entries, { seed: runs.seed, numRuns: 120 });

const environmentOf = (row, current = rows[0], caseSensitive = true) => ({
  now,
  caseSensitive,
  locale: { zone: 'America/New_York' },
  field: (id, source) => (source === 'current' ? current : row)[id],
  keyword: (keyword) => (keyword === 'USER' ? character('a') : null),
});

let database;
let client;

function cellOf(value) {
  if (value?.type !== 'statusHistory') return value && isoText(value);
  return JSON.stringify(Object.fromEntries(value.visits.map(({ status, ...visit }) => [status, visit])));
}

beforeAll(async () => {
  database = await startDatabase();
  client = new pg.Client({ connectionString: database.url, options: '-c TimeZone=UTC -c jit=off' });
  await client.connect();
  const fields = columnFields(schema);
  await client.query(
    `CREATE TABLE e (id int, ${fields.map(columnDefinition).join(', ')}); CREATE TABLE notes (id int, text text)`,
  );
  for (const [id, row] of rows.entries()) {
    const cells = [id, ...fields.map((field) => cellOf(row[field.id]))];
    await client.query(`INSERT INTO e VALUES (${cells.map((_, at) => `$${at + 1}`).join(', ')})`, cells);
    await client.query('INSERT INTO notes SELECT $1, unnest($2::text[])', [
      id,
      row[999]?.items.map(({ text }) => text),
    ]);
  }
  for (const { id } of fields) await client.query(`CREATE INDEX ON e (${columnName(id)})`);
});

afterAll(async () => {
  await client?.end();
  await database?.stop();
});

const statementFor = (environment) => ({
  scope,
  environment,
  parameters: new Parameters(),
  column: (field) => `e.${columnName(field.id)}`,
  diaryRows: () => 'FROM notes d WHERE d.id = e.id',
});

function queryFor(tree, current?, caseSensitive?) {
  const statement = statementFor(environmentOf(undefined, current, caseSensitive));
  return { text: `SELECT id FROM e WHERE ${qualificationSql(tree, statement)}`, values: statement.parameters.values };
}

async function expectSameRows(tree, current?, caseSensitive?) {
  const found = await client.query(queryFor(tree, current, caseSensitive));
  const matches = compileCondition(tree, scope, 'search');
  const expected = [...rows.keys()].filter((id) => matches(environmentOf(rows[id], current, caseSensitive)));
  expect(found.rows.map(({ id }) => id).sort((a, b) => a - b)).toEqual(expected);
  return expected.length;
}

// Qualifications are made as text, so that a counterexample can be read.
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const isoOf = (type) => valuesByType[type].map((value) => quoted(isoText({ type, value })));
const fieldsOf = (...types) =>
  fc.constantFrom(...types.flatMap((it) => [`'${it}1'`, `'${it}2'`, `'${it}1'`, `$${it}2$`]));
const infix = (left, operators, right) =>
  fc.tuple(left, fc.constantFrom(...operators), right).map((parts) => parts.join(' '));
const grouped = (inner) => inner.map((text) => `(${text})`);

const numberLiterals = fc.oneof(
  valuesByType.integer.map(String),
  valuesByType.decimal,
  valuesByType.real.map((value) => value.toExponential()),
);
const { number: numbers } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3, depthSize: 'medium' },
    fc.oneof(fieldsOf('integer', 'integer', 'real', 'decimal', 'selection'), numberLiterals),
    grouped(infix(tie('number'), '+-*/%', tie('number'))),
    grouped(infix(infix(tie('number'), '+-*/', fieldsOf('integer', 'decimal')), '+-*/', tie('number'))),
    fc.oneof(
      tie('number').map((it) => `-(${it})`),
      fc.constantFrom(`('time1' - 'time2')`, `('date1' - $DATE$)`, '$NULL$'),
    ),
  ),
}));
const moments = (type, ...others) => {
  const plain = fc.oneof(fieldsOf(type), fc.constantFrom(...others));
  return fc.oneof(plain, plain, isoOf(type), infix(plain, '+-', numbers), valuesByType[type].map(String));
};
const words = fc.oneof(
  fieldsOf('character'),
  texts.map(quoted),
  fc.constantFrom('$USER$', '$GROUPS$', `'History.Fixed.USER'`),
);
const phrases = fc.oneof(
  words,
  words,
  infix(words, '+', fc.oneof(words, fieldsOf('selection'), grouped(infix(words, '+', words)))),
);
const subjects = fc.oneof(fieldsOf('character'), phrases, fc.constant(`'Log'`));
const patterns = fc
  .array(
    fc.oneof(
      fc.constantFrom('%', '%', '_', '[a-z]', '[^A-Z]', '[Z-é]', '[Α-Ω]', '[b-😀]'),
      texts,
      texts.map((it) => `[${it}]`),
    ),
    { maxLength: 3 },
  )
  .map((parts) => quoted(parts.join('')));

const relations = ['=', '!=', '<', '<=', '>', '>='];
const among = (sides) => infix(sides, relations, sides);
const lists = fc.constantFrom(...scalarTypes).chain((type) => {
  const constants = fc.oneof(
    isoOf(type),
    fc.constant(`$${type}1$`),
    type === 'character' ? isoOf(type) : numberLiterals,
  );
  return fc
    .tuple(fc.array(constants, { minLength: 3, maxLength: 6 }), fc.constantFrom(['=', ' OR '], ['!=', ' AND ']))
    .map(([values, [operator, joint]]) => values.map((value) => `'${type}1' ${operator} ${value}`).join(joint));
});
const comparisons = fc.oneof(
  among(numbers),
  infix(fieldsOf(...scalarTypes.filter((type) => type !== 'character')), relations, numberLiterals),
  among(moments('time', '$TIMESTAMP$', '$DATE$', '$TIME$', `'History.New.TIME'`, '$History.New.TIME$')),
  fc.oneof(among(moments('date', '$DATE$', '$TIMESTAMP$')), among(moments('timeOfDay', '$TIME$', '$time1$'))),
  infix(fc.constant(`'Status'`), relations, fc.constantFrom('"New"', '"Fixed"', '1', '""', `'selection1'`)),
  infix(subjects, relations, phrases),
  {
    weight: 2,
    arbitrary: infix(subjects, ['LIKE'], fc.oneof(patterns, patterns, phrases, infix(words, '+', patterns))),
  },
  infix(
    fc.oneof(numbers, subjects, fieldsOf(...scalarTypes), fc.constant(`'History'`)),
    relations.slice(0, 3),
    fc.constant('$NULL$'),
  ),
  lists,
);
const { condition: conditions } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: comparisons },
    tie('condition').map((it) => `NOT (${it})`),
    grouped(infix(tie('condition'), ['AND', 'OR'], tie('condition'))),
  ),
}));

/** Skips what a caller would be refused before any SQL runs, such as a constant divided by zero. */
function unlessRefused(make) {
  try {
    return make();
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return fc.pre(false);
  }
}

describe('the evaluator and PostgreSQL', () => {
  it('select the same rows', { timeout: 600_000 }, async () => {
    let discerning = 0;
    await fc.assert(
      fc.asyncProperty(conditions, fc.nat(rows.length - 1), fc.boolean(), async (text, current, caseSensitive) => {
        const tree = parseQualification(text, scope);
        fc.pre(checkQualification(tree, scope).length === 0);
        unlessRefused(() => queryFor(tree, rows[current], caseSensitive));
        const count = await expectSameRows(tree, rows[current], caseSensitive);
        if (count > 0 && count < rows.length) discerning++;
      }),
      runs,
    );
    expect(discerning).toBeGreaterThan(runs.numRuns / 3);
  });

  it('work out the same numbers', { timeout: 600_000 }, async () => {
    const canonical = (type, value) =>
      type === 'decimal' ? value.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1') : Number(value) + 0;
    await fc.assert(
      fc.asyncProperty(fc.oneof(numbers, infix(fieldsOf('time', 'date', 'timeOfDay'), '+-', numbers)), async (text) => {
        const tree = parseExpression(text, scope);
        const statement = statementFor(environmentOf(undefined));
        const { sql, type } = unlessRefused(() => expressionSql(tree, statement));
        const found = await client.query(`SELECT ${sql}::text AS it FROM e ORDER BY id`, statement.parameters.values);
        const evaluate = compileExpression(tree, scope);
        const expected = rows.map((row) => evaluate(environmentOf(row)));
        expect(found.rows.map(({ it }) => it && canonical(type, it))).toEqual(
          expected.map((value) => value && canonical(value.type, value.value)),
        );
      }),
      { ...runs, numRuns: Math.ceil(runs.numRuns / 3) },
    );
  });
});

describe('qualificationSql', () => {
  const parse = (text) => parseQualification(text, scope);
  const repeated = (count, term, joint) => Array.from({ length: count }, (_, at) => term(at)).join(joint);

  async function planOf(text) {
    const query = queryFor(parse(text));
    await client.query('SET enable_seqscan = off');
    const plan = await client.query({ ...query, text: `EXPLAIN ${query.text}` });
    await client.query('RESET enable_seqscan');
    return JSON.stringify(plan.rows);
  }

  it.each([
    `'integer1' > 2.5`,
    `2 * 3 = 'integer1'`,
    `'Status' = "Fixed"`,
    `'real1' < 1`,
    `'decimal1' = 0.1e0`,
    `'character1' = $USER$ + "b"`,
    `'character1' LIKE "a[_]%"`,
    `'time1' > $TIMESTAMP$ - 60 * 60`,
    `'time1' >= $DATE$`,
    `'date1' < $TIMESTAMP$`,
    `'timeOfDay1' = "9:30"`,
    `'date1' = $NULL$`,
    `'integer1' = 1 AND 'real1' = 1 OR 'integer1' = 2 AND 'real1' = 2`,
    `'integer1' = 1 OR 'integer1' = 2 OR 'integer1' = 3`,
  ])('lets an index serve %s', async (text) => {
    expect(await planOf(text)).toContain('Index Cond');
  });

  it("keeps users' text out of the SQL", () => {
    const { text, values } = queryFor(
      parse(`'character1' = "x'); --" OR 'Log' LIKE "y'%" OR 'character2' + "z'" = 'character1'`),
    );
    expect(text).not.toMatch(/[xyz]'/);
    expect(values).toEqual(expect.arrayContaining([`x'); --`, `y'%`, `z'`]));
  });

  it('shows the planner only a bounded part of a large qualification', async () => {
    const anyOf = (group) => `(${repeated(40, (at) => `'integer1' > ${group * 40 + at}`, ' OR ')})`;
    const plan = await planOf(`'real1' = 1 AND ${repeated(40, anyOf, ' AND ')}`);
    expect(plan).toContain('Index Cond');
    expect(plan).toContain('COALESCE');
  });

  it('sends 10,000 equalities as one array', async () => {
    const tree = parse(repeated(10_000, (at) => `'integer1' = ${at}`, ' OR '));
    expect(queryFor(tree).values).toHaveLength(1);
    expect(await expectSameRows(tree)).toBeGreaterThan(0);
  });

  it.each([
    ['more values than a statement has parameters', repeated(70_000, (at) => `'7'>${(at % 9) + 1}`, '||')],
    ['10,000 terms joined by AND', repeated(10_000, (at) => `('integer1' < ${at + 2} OR 'real1' = ${at})`, ' AND ')],
    ['1,000 searches of a diary', repeated(1000, (at) => `NOT 'Log' LIKE "${at}%"`, ' AND ')],
    ['the most operations', `${repeated(201, () => `'real1'`, ' * ')} > 0`],
    ['the deepest nesting', `${repeated(64, () => `'decimal1' / (`, '')}'integer1'${')'.repeat(64)} > 0`],
    ['the longest pattern', `NOT 'character1' LIKE "${'%_'.repeat(497)}%[a-c]"`],
  ])('takes %s', async (_, text) => {
    const tree = parse(text);
    expect(checkQualification(tree, scope)).toEqual([]);
    expect(await expectSameRows(tree)).toBeGreaterThan(0);
  });

  it.each([
    [`'integer1' = 1 / 0`, 350],
    [repeated(1001, () => `'Log' = "a"`, ' AND '), 9003],
    [repeated(20_001, () => `-'integer1' = 1`, ' OR '), 9003],
    [`'time1' > "13/13/2025"`, 313],
    [`'character1' LIKE "${'a'.repeat(1000)}" + "b"`, 9003],
  ])('refuses faulty constants, and what is past a limit (%#)', (text, number) => {
    expect(() => queryFor(parse(text))).toThrow(expect.objectContaining({ number }));
  });
});
