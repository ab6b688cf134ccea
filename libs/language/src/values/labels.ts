import { coreFields, labelOf, type Field, type Schema, type Value } from '@redress/model';

/** Adds the labels that callers get beside a selection's numbers. */
export function labelled(schema: Schema, field: Field, value: Value): Value {
  if (value?.type === 'selection') return { ...value, label: labelOf(field, value.value) };
  if (value?.type !== 'statusHistory') return value;
  const status = schema.find(coreFields.status);
  return { ...value, visits: value.visits.map((visit) => ({ ...visit, label: labelOf(status, visit.status) })) };
}
