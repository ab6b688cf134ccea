import type { ComparisonOperator } from '@redress/model';
import { patternFault } from '../like.js';
import { canConvert } from '../values/convert.js';
import { isTemporal, scalarTypeOf } from '../values/types.js';
import { describeTyped } from './bind-arithmetic.js';
import { bindCurrencyComparison, isCurrency } from './bind-currency.js';
import type { Binding } from './binding.js';
import { convertTerm } from './conversions.js';
import { subjectOf, type Term, type Test } from './terms.js';

type Sides = readonly [Term, Term];
type Relation = Exclude<ComparisonOperator, 'LIKE'>;

export const mirrors: Record<Relation, Relation> = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

export const isEquality = (operator: ComparisonOperator): operator is '=' | '!=' =>
  operator === '=' || operator === '!=';

const isText = ({ type }: Term) => type === 'character' || type === 'diary';

function bindLike(subject: Term, pattern: Term, binding: Binding): Test {
  const unfit =
    subject.type && !isText(subject) ? subject : pattern.type && pattern.type !== 'character' ? pattern : undefined;
  if (unfit) {
    return binding.fail('badComparison', `LIKE works on text, not on ${describeTyped(unfit)}`, subjectOf(unfit));
  }
  const fault = pattern.kind === 'value' && pattern.value && patternFault(String(pattern.value.value));
  if (fault) binding.note({ ...fault, ...subjectOf(subject, pattern) });
  return { kind: 'comparison', operator: 'LIKE', left: subject, right: pattern };
}

/** Text that is not the entry's is read as the other side's type. The entry's own text is never converted. */
function alignText(text: Term, other: Term, operator: Relation, binding: Binding): Sides | undefined {
  if (!text.perEntry) {
    // As a decimal, "2.5" can be compared with an integer.
    const type = !other.type || other.type === 'integer' ? 'decimal' : scalarTypeOf(other.type);
    return [convertTerm(text, type, { comparedWith: other }, binding), other];
  }
  if (other.perEntry || other.kind === 'value' || !isEquality(operator)) return undefined;
  return [text, convertTerm(other, 'character', { comparedWith: text }, binding)];
}

/** Converts what must be for two sides to be compared, or gives undefined if they cannot be. */
function align(left: Term, right: Term, operator: Relation, binding: Binding): Sides | undefined {
  if (!left.type || !right.type) return [left, right];
  if (left.type === 'statusHistory' || right.type === 'statusHistory') return undefined;
  if (left.type === 'diary' && right.type === 'diary') {
    // Whole diaries are compared, so that 'Log' != 'DB.Log' finds a new note.
    return binding.inSearch
      ? undefined
      : [
          { ...left, type: 'character' },
          { ...right, type: 'character' },
        ];
  }
  if (isText(left)) return isText(right) ? [left, right] : alignText(left, right, operator, binding);
  if (isText(right)) {
    const sides = alignText(right, left, operator, binding);
    return sides && [sides[1], sides[0]];
  }

  if (!canConvert(scalarTypeOf(left.type), scalarTypeOf(right.type))) return undefined;
  const rightIsFixed = left.perEntry && !right.perEntry;
  const isMixed = isTemporal(left.type) && isTemporal(right.type) && left.type !== right.type;
  if (rightIsFixed && (isMixed || (left.type === 'decimal' && right.type === 'real'))) {
    return [left, convertTerm(right, scalarTypeOf(left.type), { comparedWith: left }, binding)];
  }
  if (!isMixed) return [left, right];
  if (binding.inSearch && right.perEntry) return undefined;
  return [
    convertTerm(left, 'time', { comparedWith: right }, binding),
    convertTerm(right, 'time', { comparedWith: left }, binding),
  ];
}

/** Only text has an empty value, so beside any other type `""` is a way to write null. */
const isEmptyBeside = (term: Term, other: Term): boolean =>
  term.kind === 'value' && term.value?.value === '' && other.type !== undefined && other.type !== 'character';

export function nullTest(operand: Term, operator: '=' | '!='): Test {
  if (operand.kind === 'fault') return operand;
  const test: Test = { kind: 'isNull', operand };
  return operator === '=' ? test : { kind: 'not', test };
}

export function bindComparison(operator: ComparisonOperator, left: Term, right: Term, binding: Binding): Test {
  if (left.kind === 'fault') return left;
  if (right.kind === 'fault') return right;
  if (isCurrency(left) || isCurrency(right)) return bindCurrencyComparison(operator, left, right, binding);
  if (operator === 'LIKE') return bindLike(left, right, binding);
  if (right.type === 'diary' ? left.type !== 'diary' : right.perEntry && !left.perEntry) {
    return bindComparison(mirrors[operator], right, left, binding);
  }
  if (isEquality(operator) && isEmptyBeside(right, left)) return nullTest(left, operator);

  const sides = align(left, right, operator, binding);
  if (sides) return { kind: 'comparison', operator, left: sides[0], right: sides[1] };
  const text = `${describeTyped(left)} cannot be compared with ${describeTyped(right)}`;
  return binding.fail('badComparison', text, subjectOf(left, right));
}
