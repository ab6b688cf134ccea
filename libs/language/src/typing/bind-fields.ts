import {
  coreFields,
  error,
  isPassword,
  isStored,
  labelOf,
  quote,
  valueTypeOf,
  type FieldOperand,
  type FieldSource,
  type MessageName,
  type StatusHistoryOperand,
} from '@redress/model';
import { schemaOf } from '../scope.js';
import { scalarTypeOf } from '../values/types.js';
import type { Binding } from './binding.js';
import { literal, type Origin, type Term } from './terms.js';

/** A missing field is a fault to a check, but reads as null, so that one filter can serve several schemas. */
function withField(id: number, source: FieldSource, binding: Binding, bind: (origin: Origin) => Term): Term {
  const schema = schemaOf(source, binding.scope);
  if (!schema) {
    // Null goes with every type.
    if (binding.scope.anyCurrent) return literal(null);
    return binding.fail('badSyntax', `field ${id} is taken from the current entry, but only workflow has one`);
  }
  const field = schema.find(id);
  if (field) return bind({ schema, field });
  const subject = { schema: schema.name, field: String(id) };
  binding.note(error('noSuchField', `Schema ${quote(schema.name)} has no field ${id}.`, subject));
  return literal(null);
}

export function bindField({ fieldId, source: written }: FieldOperand, binding: Binding): Term {
  const { use } = binding.scope;
  return withField(fieldId, written, binding, (origin) => {
    const { schema, field } = origin;
    const fail = (name: MessageName, fault: string) =>
      binding.fail(name, `${schema.mention(field)} ${fault}`, schema.subject(field));

    if ((written === 'transaction' || written === 'stored') && use !== 'condition') {
      return fail('transactionValueNotAllowed', 'can have TR. or DB. before it only in the condition of a filter');
    }
    if (isPassword(field)) return fail('passwordInQualification', 'is a password, which cannot be read or compared');

    const source = use === 'assignment' ? 'current' : written;
    const perEntry = source !== 'current';
    if (perEntry && binding.inSearch && !isStored(field)) {
      return fail('badComparison', 'holds no stored value, so a search cannot use it');
    }
    const type = valueTypeOf(field);
    const isText = type === 'attachment' || (!perEntry && type !== 'currency');
    return { kind: 'field', origin, source, perEntry, type: type && isText ? scalarTypeOf(type) : type };
  });
}

export function bindStatusHistory(operand: StatusHistoryOperand, binding: Binding): Term {
  const source = binding.scope.use === 'assignment' ? 'current' : operand.source;
  return withField(coreFields.statusHistory, source, binding, (origin) => {
    const { schema, field } = origin;
    if (labelOf(schema.find(coreFields.status), operand.status) === undefined) {
      const text = `Schema ${quote(schema.name)} has no status ${operand.status} for its status history.`;
      binding.note(error('noSuchField', text, schema.subject(field, String(operand.status))));
    }
    const type = operand.part === 'user' ? 'character' : 'time';
    return { ...operand, source, origin, type, perEntry: source !== 'current' };
  });
}
