import { choicesOf, error, type Locale, type MessageName, type ScalarValue } from '@redress/model';
import type { Scope } from '../scope.js';
import { canConvert, tryConvert, type ConversionRules } from '../values/convert.js';
import { notAChoice, notOfType } from '../values/field-values.js';
import { isTemporal, scalarTypeOf, type ScalarType } from '../values/types.js';
import type { Binding } from './binding.js';
import { describe, literal, sentence, subjectOf, type Term } from './terms.js';

/** Why a term is converted: to be compared with another, or to be an argument. */
export type Purpose = { readonly comparedWith: Term } | { readonly argumentOf: string };

export const anyLocale: Locale = { zone: 'UTC' };

/** Without the locale, all that can be said of a date is that it has a digit. */
export const needsLocale = (value: ScalarValue, to: ScalarType, scope: Scope): boolean =>
  !scope.locale && isTemporal(to) && value.type === 'character' && /\d/.test(value.value);

function describeFailure(term: Term, to: ScalarType, purpose: Purpose, rules: ConversionRules, locale?: Locale) {
  const fault = to === 'selection' ? notAChoice(rules.choices ?? []) : notOfType(to, locale);
  if ('argumentOf' in purpose) {
    return error('wrongType', sentence(`${describe(term)}, given to ${purpose.argumentOf}, ${fault}`), subjectOf(term));
  }
  const name: MessageName = to === 'selection' ? 'outsideLimits' : 'badComparison';
  const text = `${describe(term)}, used with ${describe(purpose.comparedWith)}, ${fault}`;
  return error(name, sentence(text), subjectOf(purpose.comparedWith, term));
}

/** A term as another type. A literal is converted here and now, unless the result depends on who asks and when. */
export function convertTerm(term: Term, to: ScalarType, purpose: Purpose, binding: Binding): Term {
  if (term.kind === 'fault' || (term.type && scalarTypeOf(term.type) === to)) return term;
  const rules: ConversionRules =
    'argumentOf' in purpose ? { truncate: true } : { choices: choicesOf(purpose.comparedWith.origin?.field) };
  const failure = (locale?: Locale) => describeFailure(term, to, purpose, rules, locale);
  const { scope } = binding;
  if (term.type && !canConvert(scalarTypeOf(term.type), to)) return binding.failWith(failure(scope.locale));

  if (term.kind === 'value' && term.value && !needsLocale(term.value, to, scope)) {
    const value = tryConvert(term.value, to, { now: 0, locale: scope.locale ?? anyLocale }, rules);
    if (value === undefined) return binding.failWith(failure(scope.locale));
    if (!isTemporal(to) && !isTemporal(term.type)) return literal(value);
  }
  return { kind: 'convert', type: to, perEntry: term.perEntry, operand: term, rules, failure };
}
