import {
  labelOf,
  type ArithmeticOperator,
  type Comparison,
  type Expression,
  type Field,
  type Lookup,
  type PeerLookup,
  type Qualification,
  type ScalarValue,
  type Schema,
} from '@redress/model';
import { lookupScope, peerScope, schemaOf, type Scope } from '../scope.js';
import { printText } from '../substitution.js';
import { typeOf } from '../typing/check.js';
import { isoText } from '../values/format.js';
import { isNumber } from '../values/types.js';
import { printMatchRules } from './fetched.js';
import { numberSpelled } from './operands.js';
import { spellReference, type Reference } from './references.js';

/** The schema that a look-up searches can be gone. Its fields are then printed by id. */
type Context = Scope & { readonly searchedIsMissing?: boolean };

type Arithmetic = Extract<Expression, { kind: 'arithmetic' }>;

const strengths: Record<ArithmeticOperator, number> = { '+': 1, '-': 1, '*': 2, '/': 2, '%': 2 };

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

const schemaFor = ({ source }: Reference, context: Context): Schema | undefined =>
  context.searchedIsMissing && source !== 'current' ? undefined : schemaOf(source, context);

function printValue(value: ScalarValue | null, beside?: Field): string {
  if (value === null) return '$NULL$';
  switch (value.type) {
    case 'integer':
      return String(value.value);
    case 'real':
      return String(value.value).includes('e') ? String(value.value) : `${value.value}e0`;
    case 'decimal':
      return numberSpelled(value.value).type === 'decimal' ? value.value : `${value.value}.`;
    case 'selection': {
      const label = beside ? labelOf(beside, value.value) : value.label;
      return label === undefined ? String(value.value) : quoted(label);
    }
    case 'character':
    case 'time':
    case 'date':
    case 'timeOfDay':
      return quoted(isoText(value));
  }
}

const isUnspellable = (expression: Expression): expression is Expression & { value: ScalarValue } =>
  expression.kind === 'value' &&
  expression.value !== null &&
  expression.value.type !== 'character' &&
  !isNumber(expression.value.type);

/** In a calculation, a label or a date would read back as text, so it is printed as its number. */
const printCalculated = (operand: Expression, context: Context): string =>
  isUnspellable(operand) ? String(operand.value.value) : print(operand, context);

function printArithmetic(arithmetic: Arithmetic, context: Context): string {
  const { operator, operands } = arithmetic;
  const joinsText = operands.some(isUnspellable) && typeOf(arithmetic, context) === 'character';
  const printOperand = (operand: Expression, index: number) => {
    if (operand.kind !== 'arithmetic') return (joinsText ? print : printCalculated)(operand, context);
    const stronger = strengths[operand.operator] - strengths[operator];
    const standsAlone = stronger > 0 || (stronger === 0 && index === 0 && operand.operator !== operator);
    return standsAlone ? print(operand, context) : `(${print(operand, context)})`;
  };
  return operands.map(printOperand).join(` ${operator} `);
}

function contextWithin(lookup: Lookup | PeerLookup, context: Context): Context {
  if (lookup.kind === 'peerLookup') return peerScope(context);
  const searched = context.findSchema?.(lookup.schema);
  return { ...lookupScope(searched ?? context.schema, context), searchedIsMissing: !searched };
}

function printLookup(lookup: Lookup | PeerLookup, context: Context): string {
  const { schema, take, qualification } = lookup;
  const inner = contextWithin(lookup, context);
  const place = lookup.kind === 'lookup' ? quoted(schema) : `${quoted(schema)} ON ${quoted(lookup.server)}`;
  const parts = [place, print(take.kind === 'peerName' ? take : { ...take, source: 'entry' }, inner)];
  if (qualification) parts.push(printQualification(qualification, inner));
  return `LOOKUP(${[...parts, ...printMatchRules(lookup)].join(', ')})`;
}

const printTemplate = (text: string, { current, schema }: Scope): string => quoted(printText(text, current ?? schema));

function print(expression: Expression, context: Context): string {
  switch (expression.kind) {
    case 'value':
      return printValue(expression.value);
    case 'keyword':
      return `$${expression.keyword}$`;
    case 'field':
    case 'statusHistory': {
      const isCurrent = context.use === 'assignment' && expression.source === 'entry';
      return spellReference(
        isCurrent ? { ...expression, source: 'current' } : expression,
        schemaFor(expression, context),
      );
    }
    case 'arithmetic':
      return printArithmetic(expression, context);
    case 'negate': {
      const { operand } = expression;
      const text = printCalculated(operand, context);
      // Without parentheses, the sign would become part of a number.
      return operand.kind === 'arithmetic' || /^[\d-]/.test(text) ? `-(${text})` : `-${text}`;
    }
    case 'function':
      return `${expression.name}(${expression.arguments.map((argument) => print(argument, context)).join(', ')})`;
    case 'peerName':
      return `'${expression.name.replaceAll("'", "''")}'`;
    case 'lookup':
    case 'peerLookup':
      return printLookup(expression, context);
    case 'process':
      return `PROCESS(${printTemplate(expression.command, context)})`;
    case 'sql': {
      const parts = [printTemplate(expression.sql, context), expression.column, ...printMatchRules(expression)];
      return `SQL(${parts.join(', ')})`;
    }
  }
}

function printComparison({ operator, left, right }: Comparison, context: Context): string {
  const printSide = (side: Expression, other: Expression) => {
    if (side.kind !== 'value' || side.value?.type !== 'selection') return print(side, context);
    const field = other.kind === 'field' ? schemaFor(other, context)?.find(other.fieldId) : undefined;
    return field ? printValue(side.value, field) : String(side.value.value);
  };
  return `${printSide(left, right)} ${operator} ${printSide(right, left)}`;
}

/** Text that parses to the same tree, except that a selection, time or date becomes the text that stands for it. */
export function printQualification(qualification: Qualification | undefined, scope: Scope): string {
  if (!qualification) return '';
  switch (qualification.kind) {
    case 'comparison':
      return printComparison(qualification, scope);
    case 'not':
      return `NOT (${printQualification(qualification.term, scope)})`;
    case 'and':
    case 'or': {
      const printTerm = (term: Qualification) => {
        const text = printQualification(term, scope);
        return term.kind === 'and' || term.kind === 'or' ? `(${text})` : text;
      };
      return qualification.terms.map(printTerm).join(` ${qualification.kind.toUpperCase()} `);
    }
  }
}

export const printExpression = (expression: Expression, scope: Scope): string => print(expression, scope);
