import { formatValue } from '@redress/language';
import { limits, noSchema, refusal, type MenuSource, type SqlStatement } from '@redress/model';
import { compileSql } from '@redress/workflow';
import { cutAfter, itemsFrom, someValue, valueText, type Expansion } from './menu-items.js';
import type { Opening } from './opening.js';

type SqlSource = Extract<MenuSource, { kind: 'sql' }>;

const statementOf = ({ sql }: SqlSource, { current = noSchema, environment }: Opening): SqlStatement =>
  compileSql(sql, { schema: current, use: 'assignment' })(environment);

export async function expandSql(source: SqlSource, opening: Opening): Promise<Expansion> {
  const { labelColumns, valueColumn } = source;
  const { locale } = opening.environment;
  const options = { limit: limits.pageSize, readOnly: true };
  const { columns, rows, more } = await opening.call.outside.sql.query(statementOf(source, opening), options);

  const missing = [...labelColumns, valueColumn].find((column) => columns[column - 1] === undefined);
  if (missing !== undefined) {
    throw refusal('databaseFailed', `The menu's SQL has no column ${missing}: it gives ${columns.length}.`);
  }
  const items = itemsFrom(
    rows.map((row) => ({
      labels: labelColumns.map((column) => formatValue(row[column - 1] ?? null, undefined, locale)),
      value: valueText(row[valueColumn - 1] ?? null, undefined, locale),
    })),
  );
  return { items, messages: more ? [cutAfter(options.limit)] : [] };
}

/** If the menu is too long to expand, the database is asked for the value. */
export async function sqlOffers(
  source: SqlSource,
  opening: Opening,
  text: string,
  isSame: (value: string) => boolean,
): Promise<boolean> {
  const { items, messages } = await expandSql(source, opening);
  const isAmong = someValue(items, isSame);
  if (isAmong || messages.length === 0) return isAmong;

  const { sql, parameters } = statementOf(source, opening);
  const names = Array.from({ length: source.valueColumn }, (_, at) => `menu_${at + 1}`);
  const folded = (operand: string) => (opening.environment.caseSensitive ? operand : `lower(${operand})`);
  const search = {
    sql: `SELECT 1 FROM (${sql.trimEnd().replace(/;$/, '')}\n) AS menu (${names.join(', ')})
      WHERE ${folded(`menu_${source.valueColumn}::text`)} = ${folded(`$${parameters.length + 1}::text`)} LIMIT 1`,
    parameters: [...parameters, text],
  };
  return (await opening.call.outside.sql.query(search, { limit: 1, readOnly: true })).rows.length > 0;
}
