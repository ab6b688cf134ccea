import { fieldsInText, operandsOf } from '@redress/language';
import {
  coreFields,
  type Action,
  type Assignment,
  type Expression,
  type Qualification,
  type Workflow,
} from '@redress/model';
import { ownSchema } from '../scopes.js';

/** A piece of an action that uses fields. Schemas are given by name, or as `ownSchema`. */
export type Part =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly fieldId: number }
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'search'; readonly schema: string; readonly qualification: Qualification | undefined }
  /** The fields are those of `target`, and the expressions read `source`. */
  | {
      readonly kind: 'assignments';
      readonly target: string;
      readonly source: string;
      readonly assignments: readonly Assignment[];
    };

export const actionsOf = (workflow: Workflow): Action[] => [...workflow.actions, ...workflow.elseActions];

export function partsOf(action: Action): Part[] {
  const texts = (...all: string[]) => all.map((text): Part => ({ kind: 'text', text }));
  const fields = (...ids: (number | string | undefined)[]) =>
    ids.filter((id) => typeof id === 'number').map((fieldId): Part => ({ kind: 'field', fieldId }));
  const assigning = (assignments: readonly Assignment[], target = ownSchema, source = ownSchema): Part => ({
    kind: 'assignments',
    target,
    source,
    assignments,
  });

  switch (action.kind) {
    case 'message':
      return texts(action.text);
    case 'setFields':
      return [assigning(action.assignments)];
    case 'pushFields':
      return [
        { ...action, kind: 'search', qualification: action.qualification },
        assigning(action.assignments, action.schema),
      ];
    case 'service':
    case 'openWindow':
      return [
        ...(action.kind === 'service'
          ? fields(action.entryIdField)
          : [{ kind: 'search', schema: action.schema, qualification: action.qualification } as const]),
        assigning(action.inputs, action.schema),
        assigning(action.outputs, ownSchema, action.schema),
      ];
    case 'notify':
      return [
        ...texts(action.recipients, action.subject, action.text),
        ...fields(action.mechanismField, ...[action.fields].flat()),
      ];
    case 'webhook':
      return [...texts(action.url), ...fields(...[action.fields].flat())];
    case 'runProcess':
      return texts(action.command);
    case 'directSql':
      return texts(action.sql);
    case 'goto':
      return [{ kind: 'expression', expression: action.order }];
    case 'changeField':
      return fields(action.field);
    case 'macro':
      return texts(...action.parameters.map(({ value }) => value));
    case 'log':
    case 'callGuide':
    case 'exitGuide':
    case 'gotoLabel':
    case 'closeWindow':
    case 'commit':
    case 'unsupported':
      return [];
  }
}

/** Every expression node in an action. */
export function operandsIn(action: Action): Expression[] {
  return partsOf(action).flatMap((part) => {
    if (part.kind === 'expression') return [...operandsOf(part.expression)];
    return part.kind === 'assignments' ? part.assignments.flatMap(({ value }) => [...operandsOf(value)]) : [];
  });
}

export interface FieldReference {
  /** A name, or `ownSchema`. */
  readonly schema: string;
  readonly fieldId: number;
  /** `sent` is a read of the transaction's value alone, and `fetched` one in another entry that a search finds. */
  readonly use: 'read' | 'sent' | 'fetched' | 'set';
}

const inText = (text: string, schema: string) =>
  fieldsInText(text).map((fieldId): FieldReference => ({ schema, fieldId, use: 'read' }));

function* readIn(
  node: Qualification | Expression | undefined,
  current: string,
  searched?: string,
): Iterable<FieldReference> {
  for (const operand of operandsOf(node)) {
    if (operand.kind === 'lookup') {
      const schema = operand.schema === ownSchema ? current : operand.schema;
      yield* readIn(operand.qualification, current, schema);
      yield* readIn(operand.take, current, schema);
    } else if (operand.kind === 'peerLookup') {
      for (const part of operandsOf(operand.qualification))
        if ('source' in part && part.source === 'current') yield* readIn(part, current);
    } else if (operand.kind === 'process' || operand.kind === 'sql') {
      yield* inText(operand.kind === 'sql' ? operand.sql : operand.command, current);
    } else if (operand.kind === 'field' || operand.kind === 'statusHistory') {
      const fieldId = operand.kind === 'field' ? operand.fieldId : coreFields.statusHistory;
      if (operand.source === 'entry' && searched !== undefined) yield { schema: searched, fieldId, use: 'fetched' };
      else yield { schema: current, fieldId, use: operand.source === 'transaction' ? 'sent' : 'read' };
    }
  }
}

export function* fieldReferences(workflow: Workflow): Iterable<FieldReference> {
  yield* readIn(workflow.qualification, ownSchema);
  for (const part of actionsOf(workflow).flatMap(partsOf)) {
    switch (part.kind) {
      case 'text':
        yield* inText(part.text, ownSchema);
        break;
      case 'field':
        yield { schema: ownSchema, fieldId: part.fieldId, use: 'read' };
        break;
      case 'expression':
        yield* readIn(part.expression, ownSchema);
        break;
      case 'search':
        yield* readIn(part.qualification, ownSchema, part.schema);
        break;
      case 'assignments':
        for (const { field, value } of part.assignments) {
          yield { schema: part.target, fieldId: field, use: 'set' };
          yield* readIn(value, part.source);
        }
    }
  }
}
