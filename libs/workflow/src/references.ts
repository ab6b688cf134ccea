import { fieldsInText, operandsOf, renameSchemaIn } from '@redress/language';
import { coreFields, type Action, type Expression, type Filter, type Qualification } from '@redress/model';

/** In a look-up or a push, this name means the schema that the filter is running on. */
export const ownSchema = '@';

/** A field that a filter reads or writes. */
export interface FieldReference {
  /** A name, or `ownSchema`. */
  readonly schema: string;
  readonly fieldId: number;
  /** True if the stored value is read. */
  readonly readsStored: boolean;
}

function* readIn(node: Qualification | Expression | undefined, searched = ownSchema): Iterable<FieldReference> {
  for (const operand of operandsOf(node)) {
    if (operand.kind === 'lookup') {
      yield* readIn(operand.qualification, operand.schema);
      yield* readIn(operand.take, operand.schema);
    } else if (operand.kind === 'field' || operand.kind === 'statusHistory') {
      yield {
        schema: operand.source === 'entry' ? searched : ownSchema,
        fieldId: operand.kind === 'field' ? operand.fieldId : coreFields.statusHistory,
        readsStored: operand.source !== 'transaction',
      };
    }
  }
}

const allActions = (filter: Filter): Action[] => [...filter.actions, ...filter.elseActions];

export function* fieldReferences(filter: Filter): Iterable<FieldReference> {
  yield* readIn(filter.qualification);
  for (const action of allActions(filter)) {
    switch (action.kind) {
      case 'message':
        for (const fieldId of fieldsInText(action.text)) yield { schema: ownSchema, fieldId, readsStored: true };
        break;
      case 'setFields':
      case 'pushFields': {
        const schema = action.kind === 'pushFields' ? action.schema : ownSchema;
        if (action.kind === 'pushFields') yield* readIn(action.qualification, schema);
        for (const { field, value } of action.assignments) {
          yield { schema, fieldId: field, readsStored: false };
          yield* readIn(value);
        }
        break;
      }
      case 'unsupported':
        break;
    }
  }
}

/** The schemas that a filter runs on, looks into or pushes to. */
export function schemasReached(filter: Filter): Set<string> {
  const names = new Set([...filter.schemas, ...[...fieldReferences(filter)].map(({ schema }) => schema)]);
  for (const action of allActions(filter)) if (action.kind === 'pushFields') names.add(action.schema);
  names.delete(ownSchema);
  return names;
}

export function renameSchemaInFilter(filter: Filter, from: string, to: string): Filter {
  const renamed = (name: string) => (name === from ? to : name);
  const inAction = (action: Action): Action => {
    if (action.kind !== 'setFields' && action.kind !== 'pushFields') return action;
    const assignments = action.assignments.map(({ field, value }) => ({
      field,
      value: renameSchemaIn(value, from, to),
    }));
    return action.kind === 'pushFields'
      ? { ...action, assignments, schema: renamed(action.schema) }
      : { ...action, assignments };
  };
  return {
    ...filter,
    schemas: filter.schemas.map(renamed),
    actions: filter.actions.map(inAction),
    elseActions: filter.elseActions.map(inAction),
  };
}
