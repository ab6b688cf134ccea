import { isoText, mapExpression } from '@redress/language';
import {
  choicesOf,
  labelOf,
  ranges,
  type Expression,
  type Field,
  type Qualification,
  type ScalarValue,
  type Schema,
} from '@redress/model';
import { schemaNamed, type Place } from './place.js';

// A choice, a time and a date are printed as text. Reading turns that text back, by the field that it stands beside.

/** Workflow on several schemas can have a label that means another number on each. It then stays text. */
function choiceNamed(label: string, field: Field, { own, sharing }: Place): ScalarValue | undefined {
  const numberIn = (each: Field) => choicesOf(each).find((choice) => choice.label === label)?.value;
  const value = numberIn(field);
  const namesakes = own.find(field.id) === field ? sharing.flatMap((schema) => schema.find(field.id) ?? []) : [];
  return value !== undefined && namesakes.every((each) => numberIn(each) === value)
    ? { type: 'selection', value }
    : undefined;
}

function momentSpelled(text: string, type: 'time' | 'date' | 'timeOfDay'): ScalarValue | undefined {
  const seconds = Date.parse(type === 'timeOfDay' ? `1970-01-01T${text}Z` : text) / 1000;
  const value = { type, value: type === 'date' ? seconds / 86_400 : seconds };
  const fits = Number.isInteger(value.value) && value.value >= ranges[type].min && value.value <= ranges[type].max;
  return fits && isoText(value) === text ? value : undefined;
}

export function settledValue(value: ScalarValue, field: Field | undefined, place: Place): ScalarValue {
  if (value.type === 'selection' && value.label === labelOf(field, value.value)) {
    return { type: 'selection', value: value.value };
  }
  if (value.type !== 'character' || !field) return value;
  const { kind } = field.type;
  if (kind === 'selection') return choiceNamed(value.value, field, place) ?? value;
  return (
    (kind === 'time' || kind === 'date' || kind === 'timeOfDay' ? momentSpelled(value.value, kind) : value) ?? value
  );
}

const settledBeside = (expression: Expression, field: Field | undefined, place: Place): Expression =>
  expression.kind === 'value' && expression.value
    ? { kind: 'value', value: settledValue(expression.value, field, place) }
    : expression;

/** `searched` is the schema of the fields between single quotes. */
export function settledQualification(tree: Qualification, searched: Schema, place: Place): Qualification {
  const fieldOf = (side: Expression) =>
    side.kind === 'field' ? (side.source === 'current' ? place.own : searched).find(side.fieldId) : undefined;
  switch (tree.kind) {
    case 'and':
    case 'or':
      return { ...tree, terms: tree.terms.map((term) => settledQualification(term, searched, place)) };
    case 'not':
      return { ...tree, term: settledQualification(tree.term, searched, place) };
    case 'comparison': {
      const { operator, left, right } = tree;
      if (operator === 'LIKE') return tree;
      return {
        ...tree,
        left: settledBeside(left, fieldOf(right), place),
        right: settledBeside(right, fieldOf(left), place),
      };
    }
  }
}

const isChoice = (tree: Expression) => tree.kind === 'value' && tree.value?.type === 'selection';

/** Text in an assignment stays text: there a choice has a spelling of its own, without quotation marks. */
export const settledExpression = (tree: Expression, place: Place): Expression =>
  mapExpression(isChoice(tree) ? settledBeside(tree, place.field, place) : tree, (node) =>
    node.kind === 'lookup' && node.qualification
      ? { ...node, qualification: settledQualification(node.qualification, schemaNamed(place, node.schema), place) }
      : node,
  );
