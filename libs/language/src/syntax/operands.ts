import { excerpt, integer, quote, UnseenSchema, type Expression, type ScalarValue } from '@redress/model';
import { schemaOf, type Scope } from '../scope.js';
import { isInRange, outOfRange } from '../values/validity.js';
import { findKeyword, findNumbered, findReference, type Reference } from './references.js';
import type { Token, Tokens } from './tokens.js';

/** An exponent makes a real, and a point a decimal. So does a whole number that is too large for an integer. */
export function numberSpelled(text: string): ScalarValue {
  if (/e/i.test(text)) return { type: 'real', value: Number(text) + 0 };
  const whole = integer(Number(text) + 0);
  if (!text.includes('.') && isInRange(whole)) return whole;
  return { type: 'decimal', value: text.replace(/^(-?)\./, '$10.').replace(/\.$/, '') };
}

export function takeNumber(tokens: Tokens, sign: '' | '-'): Expression {
  const { text, start } = tokens.take();
  const value = numberSpelled(sign + text);
  if (!isInRange(value)) throw tokens.refusal(start, `This number ${outOfRange(value.type)}.`, 'outsideLimits');
  return { kind: 'value', value };
}

function findIn({ kind, text }: Token, scope: Scope): Reference | undefined {
  const source = kind === 'reference' || scope.use === 'assignment' ? 'current' : 'entry';
  const schema = schemaOf(source, scope);
  if (schema) return findReference(text, schema, source, scope.viewId);
  return scope.anyCurrent ? findNumbered(text) : undefined;
}

function unknownField({ kind, text, start }: Token, tokens: Tokens, scope: Scope) {
  const schema = schemaOf(kind === 'reference' ? 'current' : 'entry', scope);
  if (!schema) {
    const hint = scope.anyCurrent
      ? 'The current entry can be of any schema, so its fields are written by id, as in $8$.'
      : "In a search, a field's name stands between single quotes.";
    const problem = `There is no keyword ${quote(text)}. ${hint}`;
    return tokens.refusal(start, problem, 'unknownFieldInText', { schema: scope.schema.name, field: excerpt(text) });
  }
  const problem =
    schema instanceof UnseenSchema
      ? `There is no keyword ${quote(text)}. The fields of a peer's schema are written by id, as in $8$.`
      : `Schema ${quote(schema.name)} has no field ${quote(text)}.`;
  return tokens.refusal(start, problem, 'unknownFieldInText', { schema: schema.name, field: excerpt(text) });
}

/** Takes a name between single quotes. */
export function takeName(tokens: Tokens, scope: Scope): Reference {
  const reference = findIn(tokens.next, scope);
  if (!reference) throw unknownField(tokens.next, tokens, scope);
  tokens.take();
  return reference;
}

/** Takes what stands between dollars. A keyword in capitals wins over a field, and a field over one in lower case. */
export function takeReference(tokens: Tokens, scope: Scope): Expression {
  const { next } = tokens;
  const found = findKeyword(next.text) ?? findIn(next, scope) ?? findKeyword(next.text.toUpperCase());
  if (!found) throw unknownField(next, tokens, scope);
  tokens.take();
  return found;
}
