import type { Test } from '@redress/language';

// PostgreSQL's planner takes time and memory that grow with the square of the conditions it sees, and it cannot be
// cancelled meanwhile: 10,000 of them can take minutes. So it is shown only as many as it could make good use of.

const mostConjuncts = 32;
/** Of SQL, which makes about 500 plain comparisons. */
const mostCharacters = 16_000;

/** Each search of a diary that the planner sees becomes a join. */
export const mostDiaryJoins = 4;

export interface Part {
  readonly sql: string;
  /** How many conditions joined by AND the planner can make of it. */
  readonly conjuncts: number;
}

/** The same condition, but the planner does not look into it. */
export const opaque = (sql: string): string => `COALESCE(${sql})`;

export function conjunctsIn(test: Test): number {
  if (test.kind !== 'and' && test.kind !== 'or') return 1;
  // An OR can shrink to one of its terms.
  const combine = test.kind === 'or' ? Math.max : (a: number, b: number) => a + b;
  return Math.min(
    test.tests.reduce((count, part) => combine(count, conjunctsIn(part)), 0),
    mostConjuncts,
  );
}

export function allOf(parts: readonly Part[]): string {
  const shown: string[] = [];
  const hidden: string[] = [];
  const room = { conjuncts: mostConjuncts, characters: mostCharacters };
  for (const { sql, conjuncts } of parts) {
    if (conjuncts > room.conjuncts || sql.length > room.characters) {
      hidden.push(sql);
      continue;
    }
    shown.push(sql);
    room.conjuncts -= conjuncts;
    room.characters -= sql.length;
  }
  if (hidden.length > 0) shown.push(opaque(hidden.join(' AND ')));
  return `(${shown.join(' AND ')})`;
}

export function anyOf(conditions: readonly string[]): string {
  const sql = conditions.join(' OR ');
  return sql.length > mostCharacters ? opaque(sql) : `(${sql})`;
}
