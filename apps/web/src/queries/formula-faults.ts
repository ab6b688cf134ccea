import {
  checkExpression,
  checkQualification,
  parseExpression,
  parseQualification,
  SyntaxRefusal,
  type Scope,
} from '@redress/language';
import { Refusal, type Message } from '@redress/model';
import { piecesOf, type FormulaKind } from './formula-pieces.js';

export interface Fault {
  readonly from: number;
  readonly to: number;
  readonly message: string;
}

/** The type checker sees a tree, and so names a value or a field but no place. */
function placed({ text: message, field, value }: Message, formula: string): Fault {
  const pieces = piecesOf(formula);
  const named = pieces.find(
    ({ kind, text }) => (kind === 'name' || kind === 'reference') && text.replace(/^(TR|DB)\./, '') === field,
  );
  const given = pieces.filter(({ kind, text }) => (kind === 'text' || kind === 'number') && text === value);
  const { from, to } = given.find((it) => it.from > (named?.from ?? 0)) ??
    given[0] ??
    named ?? { from: 0, to: formula.length };
  return { from, to, message };
}

function checked(formula: string, kind: FormulaKind, scope: Scope): readonly Message[] {
  if (kind === 'text' || formula.trim() === '') return [];
  return kind === 'qualification'
    ? checkQualification(parseQualification(formula, scope), scope)
    : checkExpression(parseExpression(formula, scope), scope);
}

/** What the parser and the type checker find wrong, in their words. Blank text has no fault. */
export function faultsIn(formula: string, kind: FormulaKind, scope: Scope): Fault[] {
  try {
    const errors = checked(formula, kind, scope).filter(({ type }) => type === 'error');
    return errors.map((message) => placed(message, formula));
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    if (!(thrown instanceof SyntaxRefusal)) return thrown.messages.map((message) => placed(message, formula));
    const { at, message } = thrown;
    return [{ from: at, to: piecesOf(formula).find(({ to }) => to > at)?.to ?? at, message }];
  }
}
