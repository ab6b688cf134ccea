import { character, newDescribed, newSchemaDefinition, Schema, stockCoreFields, time } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { compileSql, parameterised } from './sql-statement.js';

describe('placeholders in SQL', () => {
  it.each([
    ['a = $8$ AND b = $-1$', 'a = $1 AND b = $2', ['$8$', '$-1$']],
    [`a LIKE '%$8$%' OR a = 'it''s $8$'`, 'a LIKE $1 OR a = $2', ['%$8$%', "it's $8$"]],
    [`a = N'$8$' OR a = e'$8$'`, 'a = $1 OR a = $2', ['$8$', '$8$']],
    [`a LIKE'$8$'AND b`, 'a LIKE $1 AND b', ['$8$']],
    [`a > now() - INTERVAL '$8$ days'`, 'a > now() - CAST($1 AS INTERVAL)', ['$8$ days']],
    [`a = $q$it's $8$ $q$`, 'a = $1', ["it's $8$ "]],
    [`E'it\\'s', $$it's $1 $$, "it's", $8$`, `E'it\\'s', $$it's $1 $$, "it's", $1`, ['$8$']],
    [`-- it's $7$\n/* $7$ */ $8$`, `-- it's $7$\n/* $7$ */ $1`, ['$8$']],
    [`a = '$5' AND b$1 = DATE '2026-01-01'`, `a = '$5' AND b$1 = DATE '2026-01-01'`, []],
  ])('%s become parameters', (given, sql, texts) => {
    expect(parameterised(given)).toEqual({ sql, texts });
  });

  it.each([
    ['FROM "$8$"', 'name of a table'],
    ['FROM log_$8$', 'name of a table'],
    ['a = $8$1', 'name of a table'],
    ['a = $8', 'a dollar on both sides'],
    [`a = E'$8$\\n'`, 'backslash escapes'],
  ])('%s are refused', (given, reason) => {
    expect(() => parameterised(given)).toThrow(reason);
  });

  it('are filled as the reporting views have the values', () => {
    const stamp = { user: 'admin', time: 0 };
    const schema = new Schema(1, newSchemaDefinition(newDescribed('Ticket', stamp)), stockCoreFields(stamp));
    const values = { 3: time(86_400), 7: { type: 'selection', value: 0 }, 8: character(`'; DROP TABLE t; --`) };
    const statement = compileSql(`SELECT $3$, '$7$', $8$, '<$8$>', $4$, $--1$`, { schema, use: 'assignment' })({
      now: 0,
      locale: { zone: 'Asia/Tokyo' },
      caseSensitive: true,
      field: (id) => values[id] ?? null,
      keyword: () => null,
    });
    expect(statement).toEqual({
      sql: 'SELECT $1, $2, $3, $4, $5, $6',
      parameters: ['1970-01-02T00:00:00Z', 'New', `'; DROP TABLE t; --`, `<'; DROP TABLE t; -->`, null, null],
    });
  });
});
