import { compileExpression, compileText, type Environment, type Scope } from '@redress/language';
import { character, keywordByNumber, type Expression, type Value } from '@redress/model';

/** Splits a text so that the placeholders, with their dollars, are at the odd positions. */
export const splitAtPlaceholders = (text: string): string[] => text.split(/(\$(?:\d{1,10}|-\d{1,3}|--1)\$)/);

export const hasPlaceholder = (text: string): boolean => splitAtPlaceholders(text).length > 1;

/** The field or keyword that a text consists of, if it is one placeholder and nothing else. */
export function soleOperand(text: string): Expression | undefined {
  const code = /^\$(\d{1,10}|-\d{1,3}|--1)\$$/.exec(text)?.[1];
  if (code === undefined) return undefined;
  if (code === '--1') return { kind: 'value', value: null };
  if (!code.startsWith('-')) return { kind: 'field', fieldId: Number(code), source: 'current' };
  const keyword = keywordByNumber(-Number(code));
  return keyword && { kind: 'keyword', keyword };
}

/** Fills in a text. A lone placeholder keeps its type, so a time does not go through words and back. */
export function compileArgument(text: string, scope: Scope): (environment: Environment) => Value {
  const operand = soleOperand(text);
  if (operand) return compileExpression(operand, scope);
  const fill = compileText(text);
  return (environment) => character(fill(environment, scope));
}
