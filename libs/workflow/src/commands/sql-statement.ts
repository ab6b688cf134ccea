import { formatValue, isoText, type Environment, type Scope } from '@redress/language';
import { quote, refusal, type Field, type SqlStatement, type Value } from '@redress/model';
import { compileArgument, hasPlaceholder, soleOperand } from './placeholders.js';

const token = new RegExp(
  [
    /--[^\n]*|\/\*.*?\*\//.source,
    /(?<name>"[^"]*")/.source,
    /(?:\b[Nn])?'(?<text>(?:[^']|'')*)'/.source,
    /(?<bare>\$(?:\d{1,10}|-\d{1,3}|--1)\$)/.source,
  ].join('|'),
  'gs',
);

/**
 * Replaces each placeholder, or each string that holds some, by a parameter: `name LIKE '%$8$%'` becomes
 * `name LIKE $1`. `texts` has what each parameter is to be filled from.
 */
export function parameterised(sql: string): { sql: string; texts: string[] } {
  const texts: string[] = [];
  const replaced = sql.replace(token, (whole, name?: string, text?: string, bare?: string) => {
    if (name !== undefined && hasPlaceholder(name)) {
      throw refusal('badDefinition', `A value cannot be the name of a table or column, as in ${quote(name)}.`);
    }
    const filled = bare ?? text?.replaceAll("''", "'");
    return filled !== undefined && hasPlaceholder(filled) ? `$${texts.push(filled)}` : whole;
  });
  return { sql: replaced, texts };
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
