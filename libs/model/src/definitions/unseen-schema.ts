import { coreFields } from '../well-known-ids.js';
import type { Field, FieldRef } from './field.js';
import { Schema } from './schema.js';
import { newField, noSchema } from './stock.js';

const statuses = Array.from({ length: 100 }, (_, value) => ({ value, label: String(value) }));

/**
 * Stands in for a peer's schema, so that text about it can be read and printed. Every id is a field, which is named by
 * that id. Their types are unknown, so nothing can be checked against it.
 */
export class UnseenSchema extends Schema {
  constructor(
    name: string,
    /** Takes every name for a field too, which shows whether a text is well formed, and no more. */
    private readonly anyName = false,
  ) {
    super(-1, { ...noSchema.definition, name }, []);
  }

  override find(ref: FieldRef): Field | undefined {
    const isId = /^\d{1,10}$/.test(String(ref));
    if (!isId && !this.anyName) return undefined;
    const id = isId ? Number(ref) : 0;
    const type =
      id === coreFields.status ? ({ kind: 'selection', choices: statuses } as const) : ({ kind: 'character' } as const);
    return newField(id, { ...noSchema.definition, name: String(ref) }, type);
  }
}
