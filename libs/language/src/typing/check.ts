import {
  collecting,
  error,
  isPassword,
  valueTypeOf,
  type Expression,
  type Message,
  type Qualification,
  type ValueType,
} from '@redress/model';
import type { Scope } from '../scope.js';
import { canConvert } from '../values/convert.js';
import { keywordMismatch } from '../values/defaults.js';
import { convertForField } from '../values/field-values.js';
import { isNumber, scalarTypeOf } from '../values/types.js';
import { describeTyped } from './bind-arithmetic.js';
import { bindExpression, bindQualification, checkAtPeer } from './bind.js';
import { Binding } from './binding.js';
import { anyLocale, needsLocale } from './conversions.js';
import { checkSize } from './size.js';
import { isFieldOfKind, sentence, type Origin, type Term, type Test } from './terms.js';

export const termOf = (expression: Expression, scope: Scope): Term => bindExpression(expression, new Binding(scope));

export const testOf = (qualification: Qualification, scope: Scope): Test =>
  bindQualification(qualification, new Binding(scope));

/** Undefined for null and for a faulty expression. In an assignment, a diary is text. */
export const typeOf = (expression: Expression, scope: Scope): ValueType | undefined => termOf(expression, scope).type;

/** All the faults of a qualification, whether it was parsed or came as a tree. */
export function checkQualification(qualification: Qualification | undefined, scope: Scope): Message[] {
  const binding = new Binding(scope);
  if (qualification && checkSize(qualification, binding))
    (scope.atPeer ? checkAtPeer : bindQualification)(qualification, binding);
  return binding.problems;
}

export function checkExpression(expression: Expression, scope: Scope): Message[] {
  const binding = new Binding(scope);
  if (checkSize(expression, binding)) bindExpression(expression, binding);
  return binding.problems;
}

function isAssignable(term: Term, from: ValueType, to: ValueType): boolean {
  if (to === 'attachment') return isFieldOfKind(term, 'attachment');
  if (from !== 'currency' && to !== 'currency') {
    return to !== 'statusHistory' && canConvert(scalarTypeOf(from), scalarTypeOf(to));
  }
  return [from, to].every((type) => isNumber(type) || type === 'currency' || type === 'character' || type === 'diary');
}

function mismatch(term: Term, { schema, field }: Origin, scope: Scope): Message | undefined {
  if (term.type === undefined) return undefined;
  if (term.kind === 'keyword') return keywordMismatch(term.keyword, schema, field, true);

  const type = valueTypeOf(field);
  if (term.kind === 'value' && term.value && !(type && needsLocale(term.value, scalarTypeOf(type), scope))) {
    const problems: Message[] = [];
    collecting(problems, () =>
      convertForField(term.value, schema, field, scope.locale ?? anyLocale, { truncate: true }),
    );
    return problems[0];
  }
  if (type && isAssignable(term, term.type, type)) return undefined;
  const text = sentence(`${describeTyped(term)} cannot be assigned to ${schema.mention(field)}`);
  return error('wrongType', text, schema.subject(field));
}

/** The faults of an expression, and whether its value can go into the target. */
export function checkAssignment(expression: Expression, target: Origin, scope: Scope): Message[] {
  if (expression.kind === 'keyword' && expression.keyword === 'DEFAULT') return [];
  // A password cannot be read, but it can be handed on whole to another password field.
  if (isPassword(target.field) && expression.kind === 'field' && expression.fieldId === target.field.id) return [];
  const binding = new Binding(scope);
  const fault = checkSize(expression, binding) && mismatch(bindExpression(expression, binding), target, scope);
  if (fault) binding.note(fault);
  return binding.problems;
}
