import { formatValue, isoText, type Environment, type Scope } from '@redress/language';
import { quote, refusal, type Field, type SqlStatement, type Value } from '@redress/model';
import { compileArgument, hasPlaceholder, soleOperand } from './placeholders.js';

const token = new RegExp(
  [
    /--[^\n]*|\/\*.*?\*\//.source,
    /(?<name>"[^"]*")/.source,
    /\bE'(?<escaped>(?:[^'\\]|''|\\.)*)'/.source,
    /(?:\bN|\b(?<type>date|time|timestamp|timestamptz|interval)\s*)?'(?<text>(?:[^']|'')*)'/.source,
    /(?<bare>\$(?:\d{1,10}|-\d{1,3}|--1)\$)/.source,
    /(?<![\w$])\$(?<tag>[a-z_]\w*|)\$(?<dollarQuoted>.*?)\$\k<tag>\$/.source,
    /(?<!\w)(?<parameter>\$\d+)/.source,
  ].join('|'),
  'gis',
);

const isInWord = (character: string) => /[\p{L}\d_$]/u.test(character);

/**
 * Replaces each placeholder, or each string that holds some, by a parameter: `name LIKE '%$8$%'` becomes
 * `name LIKE $1`. `texts` has what each parameter is to be filled from.
 */
export function parameterised(sql: string): { sql: string; texts: string[] } {
  const texts: string[] = [];
  let replaced = '';
  let copied = 0;

  for (const { 0: whole, index, groups = {} } of sql.matchAll(token)) {
    const { name, escaped, type, text, bare, dollarQuoted, parameter } = groups;
    const [before, after] = [index - 1, index + whole.length].map((at) => (isInWord(sql.charAt(at)) ? ' ' : ''));
    const refuse = (fault: string) => refusal('badDefinition', `${fault}, as in ${quote(whole)}.`);

    if (parameter) throw refuse('A field needs a dollar on both sides of its id');
    if (hasPlaceholder(name ?? '') || (bare && (before || after)))
      throw refuse('A value cannot be the name of a table or column, or a part of one');
    const filled = bare ?? dollarQuoted ?? (text ?? escaped)?.replaceAll("''", "'");
    if (filled === undefined || !hasPlaceholder(filled)) continue;
    if (escaped?.includes('\\')) throw refuse('A string cannot hold both values and backslash escapes');

    const reference = `$${texts.push(filled)}`;
    replaced += [sql.slice(copied, index), before, type ? `CAST(${reference} AS ${type})` : reference, after].join('');
    copied = index + whole.length;
  }
  return { sql: replaced + sql.slice(copied), texts };
}

/** As the reporting views have it: a selection by its label, a time in ISO 8601. */
export function sqlText(value: Value, field: Field | undefined, { locale }: Environment): string | null {
  if (!value) return null;
  return 'value' in value && value.type !== 'selection' ? isoText(value) : formatValue(value, field, locale);
}

export function compileSql(statement: string, scope: Scope): (environment: Environment) => SqlStatement {
  const { sql, texts } = parameterised(statement);
  const fills = texts.map((text) => {
    const operand = soleOperand(text);
    const field = operand?.kind === 'field' ? (scope.current ?? scope.schema).find(operand.fieldId) : undefined;
    const evaluate = compileArgument(text, scope);
    return (environment: Environment) => sqlText(evaluate(environment), field, environment);
  });
  return (environment) => ({ sql, parameters: fills.map((fill) => fill(environment)) });
}
