import { refusal, type Expression, type FieldSource, type Qualification } from '@redress/model';
import { arithmeticOperators, conditionTags, operandTags, relations, statusHistoryParts } from '../codes.js';
import { counted, packConstant, tokens } from './packing.js';

const { field, currentField, transactionField: transaction, storedField: stored } = operandTags.of;

const tagsIn = {
  filter: { entry: currentField, current: currentField, transaction, stored },
  activeLink: { entry: field, current: field, transaction, stored },
  escalation: { entry: field, current: field, transaction, stored: field },
  search: { entry: field, current: currentField, transaction, stored },
} satisfies Record<string, Record<FieldSource, number>>;

export type Place = keyof typeof tagsIn;

export function packQualification(qualification: Qualification | undefined, place: Place): string {
  switch (qualification?.kind) {
    case undefined:
      return tokens(conditionTags.of.none);
    case 'and':
    case 'or': {
      const chain = unwrapped(qualification);
      if (chain.kind !== qualification.kind) return packQualification(chain, place);
      const terms = termsOf(chain, qualification.kind).map((term) => packQualification(term, place));
      return tokens(conditionTags.of[qualification.kind]).repeat(terms.length - 1) + terms.join('');
    }
    case 'not':
      return tokens(conditionTags.of.not) + packQualification(qualification.term, place);
    case 'comparison': {
      const { operator, left, right } = qualification;
      const pack = (side: Expression) =>
        packExpression(side, operandTags.of.arithmetic, (it) => packOperand(it, place));
      return tokens(conditionTags.of.relation, relations.of[operator]) + pack(left) + pack(right);
    }
  }
}

/** A chain of one term is that term. */
function unwrapped(qualification: Qualification): Qualification {
  const [only, other] = 'terms' in qualification ? qualification.terms : [];
  return only && !other ? unwrapped(only) : qualification;
}

/** Chains within a chain of the same operator become part of it, as they do when they are read. */
function termsOf(qualification: Qualification, kind: 'and' | 'or'): Qualification[] {
  const term = unwrapped(qualification);
  return term.kind === kind ? term.terms.flatMap((inner) => termsOf(inner, kind)) : [term];
}

export type Term = Exclude<Expression, { kind: 'arithmetic' | 'negate' }>;

/** `tag` announces arithmetic. `a + b + c` is packed as `+ + a b c`. */
export function packExpression(expression: Expression, tag: number, packTerm: (term: Term) => string): string {
  const pack = (operand: Expression) => packExpression(operand, tag, packTerm);
  if (expression.kind === 'negate') return tokens(tag, arithmeticOperators.of.negate) + pack(expression.operand);
  if (expression.kind !== 'arithmetic') return packTerm(expression);
  const { operator, operands } = expression;
  return tokens(tag, arithmeticOperators.of[operator]).repeat(operands.length - 1) + operands.map(pack).join('');
}

function packOperand(term: Term, place: Place): string {
  switch (term.kind) {
    case 'value':
    case 'keyword':
      return tokens(operandTags.of.value) + packConstant(term);
    case 'field':
      return tokens(tagsIn[place][term.source], term.fieldId);
    case 'peerName':
      return tokens(operandTags.of.peerName) + counted(term.name);
    case 'statusHistory': {
      const tag = place === 'search' && term.source === 'current' ? 'currentStatusHistory' : term.kind;
      return tokens(operandTags.of[tag], term.status, statusHistoryParts.of[term.part]);
    }
    default:
      throw refusal('unsupported', `A qualification holds a ${term.kind}, which only an assignment can have.`);
  }
}
