import { findReference, formatValue, mapComparisons, mapExpression } from '@redress/language';
import {
  character,
  excerpt,
  quote,
  refusal,
  valueTypeOf,
  type Expression,
  type Locale,
  type Lookup,
  type PeerOperand,
  type Qualification,
  type Schema,
} from '@redress/model';

export function resolvedOperand(operand: PeerOperand, schema: Schema): Lookup['take'] {
  if (operand.kind !== 'peerName') return operand;
  const found = findReference(operand.name, schema, 'entry');
  if (found) return found;
  const subject = { schema: schema.name, field: excerpt(operand.name) };
  throw refusal('noSuchField', `Schema ${quote(schema.name)} has no field ${quote(operand.name)}.`, subject);
}

/** A peer's qualification as one of this install. */
export function resolvedSearch(qualification: Qualification, schema: Schema, locale: Locale): Qualification {
  const resolve = (side: Expression) =>
    mapExpression(side, (node) => (node.kind === 'peerName' ? resolvedOperand(node, schema) : node));
  // A field of the current entry is compared with text as text. The peer sent its value, not knowing that ours is text.
  const beside = (side: Expression, other: Expression): Expression => {
    const field = other.kind === 'field' ? schema.find(other.fieldId) : undefined;
    if (side.kind !== 'value' || !side.value || !field || valueTypeOf(field) !== 'character') return side;
    return { kind: 'value', value: character(formatValue(side.value, undefined, locale)) };
  };
  return mapComparisons(qualification, (comparison) => {
    const [left, right] = [resolve(comparison.left), resolve(comparison.right)];
    const isEquality = comparison.operator === '=' || comparison.operator === '!=';
    return {
      ...comparison,
      ...(isEquality ? { left: beside(left, right), right: beside(right, left) } : { left, right }),
    };
  });
}
