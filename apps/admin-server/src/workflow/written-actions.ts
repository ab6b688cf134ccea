import { mapExpression, parseExpression, parseQualification, resolveText, type Scope } from '@redress/language';
import {
  collecting,
  type Action,
  type Assignment,
  type AsWritten,
  type Expression,
  type FieldChoice,
  type FieldRef,
  type Message,
  type Qualification,
  type Schema,
} from '@redress/model';
import type { Scopes } from '@redress/workflow';

export const qualificationFrom = (
  given: Qualification | string | undefined,
  scope: Scope,
): Qualification | undefined => (typeof given === 'string' ? parseQualification(given, scope) : given);

/** An id need not exist, so that a definition with a flaw can be sent back as it came. */
export const fieldIdFrom = (ref: FieldRef, schema: Schema): number =>
  schema.find(ref)?.id ?? (/^\d{1,10}$/.test(String(ref)) ? Number(ref) : schema.field(ref).id);

function withTextsResolved(expression: Expression, schema: Schema): Expression {
  return mapExpression(expression, (node) => {
    if (node.kind === 'process') return { ...node, command: resolveText(node.command, schema) };
    return node.kind === 'sql' ? { ...node, sql: resolveText(node.sql, schema) } : node;
  });
}

const expressionFrom = (given: Expression | string, { assignment }: Scopes): Expression =>
  typeof given === 'string' ? parseExpression(given, assignment) : withTextsResolved(given, assignment.schema);

/** Turns the names and text in some actions into ids and trees. Faults go to `problems`, and their parts are left out. */
export function actionsFrom(actions: readonly Action<AsWritten>[], scopes: Scopes, problems: Message[]): Action[] {
  const { schema } = scopes;
  const text = (given: string) => resolveText(given, schema);
  const optionalField = (ref: FieldRef | undefined) => (ref === undefined ? undefined : fieldIdFrom(ref, schema));
  const choice = (given: FieldChoice<AsWritten>): FieldChoice =>
    typeof given === 'string' ? given : given.map((ref) => fieldIdFrom(ref, schema));
  const assigning = (assignments: readonly Assignment<AsWritten>[], target: Scopes, source: Scopes): Assignment[] =>
    assignments.flatMap(
      ({ field, value }) =>
        collecting(problems, () => ({
          field: fieldIdFrom(field, target.schema),
          value: expressionFrom(value, source),
        })) ?? [],
    );
  const mapping = (action: Extract<Action<AsWritten>, { kind: 'service' | 'openWindow' }>) => ({
    inputs: assigning(action.inputs, scopes.within(action.schema), scopes),
    outputs: assigning(action.outputs, scopes, scopes.within(action.schema)),
  });

  const actionFrom = (action: Action<AsWritten>): Action => {
    switch (action.kind) {
      case 'message':
        return { ...action, text: text(action.text) };
      case 'setFields':
        return { ...action, assignments: assigning(action.assignments, scopes, scopes) };
      case 'pushFields':
        return {
          ...action,
          assignments: assigning(action.assignments, scopes.within(action.schema), scopes),
          qualification: qualificationFrom(action.qualification, scopes.search(action.schema)),
        };
      case 'service':
        return { ...action, ...mapping(action), entryIdField: optionalField(action.entryIdField) };
      case 'openWindow':
        return {
          ...action,
          ...mapping(action),
          qualification: qualificationFrom(action.qualification, scopes.search(action.schema)),
        };
      case 'notify':
        return {
          ...action,
          recipients: text(action.recipients),
          subject: text(action.subject),
          text: text(action.text),
          mechanismField: optionalField(action.mechanismField),
          fields: choice(action.fields),
        };
      case 'webhook':
        return { ...action, url: text(action.url), fields: choice(action.fields) };
      case 'runProcess':
        return { ...action, command: text(action.command) };
      case 'directSql':
        return { ...action, sql: text(action.sql) };
      case 'goto':
        return { ...action, order: expressionFrom(action.order, scopes) };
      case 'changeField':
        return { ...action, field: fieldIdFrom(action.field, schema) };
      case 'macro':
        return { ...action, parameters: action.parameters.map(({ name, value }) => ({ name, value: text(value) })) };
      case 'log':
      case 'callGuide':
      case 'exitGuide':
      case 'gotoLabel':
      case 'closeWindow':
      case 'commit':
      case 'unsupported':
        return action;
    }
  };
  return actions.flatMap((action) => collecting(problems, () => actionFrom(action)) ?? []);
}
