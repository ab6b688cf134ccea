import { compileTest, type ComparisonTest, type Term, type Test } from '@redress/language';
import type { Field } from '@redress/model';
import type { Probe } from './column-values.js';
import { comparisonSql, probeOf, probeSql, subjectSql, unknown } from './comparisons.js';
import type { Compilation } from './compilation.js';
import { operandSql } from './operands.js';
import { allOf, anyOf, conjunctsIn, mostDiaryJoins, opaque } from './planning.js';

type Junction = Extract<Test, { tests: unknown }>;

/** Fewer would not be faster. It also keeps the number of arrays within what a statement can take. */
const fewestInList = 3;

const diaryOf = (term: Term): Field | undefined =>
  term.kind === 'field' && term.type === 'diary' ? term.origin.field : undefined;

function anyItem(diary: Field, condition: string, compilation: Compilation): string {
  const exists = `EXISTS (SELECT ${compilation.statement.diaryRows(diary)} AND ${condition})`;
  return compilation.countDiarySearch() > mostDiaryJoins ? opaque(exists) : exists;
}

function constantSql(test: Test, { statement }: Compilation): string {
  const answer = compileTest(test, 'search')(statement.environment);
  return answer === null ? unknown : String(answer);
}

function isNullSql(operand: Term, compilation: Compilation): string {
  const diary = diaryOf(operand);
  if (diary) return `(NOT ${anyItem(diary, 'true', compilation)})`;
  const isColumn = operand.kind === 'field' && operand.type !== 'statusHistory';
  return `(${isColumn ? compilation.statement.column(operand.origin.field) : operandSql(operand, compilation)} IS NULL)`;
}

function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** The terms of an OR that say one field is equal to a value, or those of an AND that say it is not, become one list. */
function listSql(tests: readonly ComparisonTest[], operator: '=' | '!=', compilation: Compilation): string[] {
  const [first] = tests;
  if (!first || tests.length < fewestInList) return tests.map((test) => conditionSql(test, compilation));

  const probes = tests.map((test) => {
    const value = compilation.constant(test.right);
    return value && probeOf(test, operator, value, compilation);
  });
  const isListed = (probe: Probe | null): probe is Probe => probe?.operator === operator;
  const listed = probes.filter(isListed);
  const others = probes
    .filter((probe) => probe?.operator !== operator)
    .map((probe) => (probe ? probeSql(subjectSql(first, compilation), probe, compilation) : unknown));
  if (!listed[0]) return others;

  const list = compilation.parameter(
    listed.map(({ value }) => value),
    `${listed[0].pgType}[]`,
  );
  return [`(${subjectSql(first, compilation)} ${operator} ${operator === '=' ? 'ANY' : 'ALL'} (${list}))`, ...others];
}

const flattened = (test: Test, kind: Junction['kind']): Test[] =>
  test.kind === kind ? test.tests.flatMap((part) => flattened(part, kind)) : [test];

/** The field that a test compares, if its left side is just that. */
const fieldIn = ({ left }: ComparisonTest): Field | undefined =>
  left.kind === 'field' && left.perEntry ? left.origin.field : undefined;

/** Sorts out the terms that can share one list of values, or one search of a diary. */
function grouped(junction: Junction, listed: '=' | '!=', { statement }: Compilation) {
  const lists = new Map<Field, ComparisonTest[]>();
  const diaries = new Map<Field, ComparisonTest[]>();
  const groupFor = (test: ComparisonTest) => {
    const { left, operator, right } = test;
    if (statement.wordSearch?.answers(test)) return undefined;
    if (diaryOf(left)) return junction.kind === 'or' ? diaries : undefined;
    return operator === listed && !right.perEntry ? lists : undefined;
  };

  const others: Test[] = [];
  for (const test of flattened(junction, junction.kind)) {
    const field = test.kind === 'comparison' ? fieldIn(test) : undefined;
    const groups = test.kind === 'comparison' && groupFor(test);
    if (field && groups) append(groups, field, test);
    else others.push(test);
  }
  return { lists, diaries, others };
}

function junctionSql(junction: Junction, compilation: Compilation): string {
  const operator = junction.kind === 'or' ? '=' : '!=';
  const { lists, diaries, others } = grouped(junction, operator, compilation);
  const merged = [
    ...[...lists.values()].flatMap((tests) => listSql(tests, operator, compilation)),
    ...Array.from(diaries, ([diary, tests]) =>
      anyItem(diary, anyOf(tests.map((test) => comparisonSql(test, compilation))), compilation),
    ),
  ];
  const parts = [
    ...others.map((test) => ({ sql: conditionSql(test, compilation), conjuncts: conjunctsIn(test) })),
    ...merged.map((sql) => ({ sql, conjuncts: 1 })),
  ];
  return junction.kind === 'and' ? allOf(parts) : anyOf(parts.map(({ sql }) => sql));
}

export function conditionSql(test: Test, compilation: Compilation): string {
  switch (test.kind) {
    case 'and':
    case 'or':
      return junctionSql(test, compilation);
    case 'not': {
      compilation.isNegated = !compilation.isNegated;
      const sql = conditionSql(test.test, compilation);
      compilation.isNegated = !compilation.isNegated;
      // The planner would turn a negated OR into an AND.
      return `(NOT ${'tests' in test.test ? opaque(sql) : sql})`;
    }
    case 'isNull':
      return test.operand.perEntry ? isNullSql(test.operand, compilation) : constantSql(test, compilation);
    case 'comparison': {
      if (!test.left.perEntry && !test.right.perEntry) return constantSql(test, compilation);
      const byWords = compilation.statement.wordSearch?.sql(test, compilation.isNegated);
      if (byWords) return byWords;
      const diary = diaryOf(test.left);
      const sql = comparisonSql(test, compilation);
      return diary ? anyItem(diary, sql, compilation) : sql;
    }
    case 'fault':
      return constantSql(test, compilation);
  }
}
