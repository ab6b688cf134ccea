import { compileExpression, formatValue, operandsOf, printExpression, sameValue, type Scope } from '@redress/language';
import {
  excerpt,
  isPassword,
  quote,
  type Action,
  type Field,
  type Qualification,
  type DistributedWork,
  type TaskWork,
  type TraceStep,
  type Value,
  type Values,
} from '@redress/model';
import type { ChangeEnvironment } from './environment.js';

// The words and values that a trace shows.

function shown(value: Value, field: Field | undefined, { locale }: ChangeEnvironment): string | undefined {
  if (!value) return undefined;
  return field && isPassword(field) ? '***' : excerpt(formatValue(value, field, locale), 1000);
}

/** The fields and keywords in a qualification, each with its value. */
export function valuesSeen(qualification: Qualification | undefined, scope: Scope, environment: ChangeEnvironment) {
  const seen = new Map<string, string | undefined>();
  for (const operand of operandsOf(qualification)) {
    if (operand.kind !== 'field' && operand.kind !== 'keyword' && operand.kind !== 'statusHistory') continue;
    const field = operand.kind === 'field' ? scope.schema.find(operand.fieldId) : undefined;
    const value =
      operand.kind === 'field'
        ? environment.field(operand.fieldId, operand.source)
        : compileExpression(operand, scope)(environment);
    seen.set(printExpression(operand, scope), shown(value, field, environment));
  }
  return [...seen].map(([name, value]) => ({ name, value }));
}

/** How the values of a change differ from `before`, or from the stored ones. */
export function changesSince(environment: ChangeEnvironment, before?: Values): TraceStep['changes'][number][] {
  const { change } = environment;
  return [...change.sent].flatMap(([id, after]) => {
    const earlier = before?.has(id) ? (before.get(id) ?? null) : change.storedValue(id);
    const field = change.schema.field(id);
    // What the server stamps on every write would only be noise.
    if (sameValue(earlier, after) || (field.option === 'system' && !change.setBy(id))) return [];
    const was = field.type.kind === 'diary' ? undefined : shown(earlier, field, environment);
    return { field: field.name, before: was, after: shown(after, field, environment) };
  });
}

export function describeAction(action: Action): string {
  switch (action.kind) {
    case 'pushFields':
      return `push fields to ${quote(action.schema)}`;
    case 'service':
      return `call service ${quote(action.schema)}`;
    case 'callGuide':
      return `call guide ${quote(action.guide)}`;
    case 'gotoLabel':
      return `go to label ${quote(action.label)}`;
    case 'directSql':
      return 'direct SQL';
    case 'unsupported':
      return action.description;
    default:
      return action.kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  }
}

export function describeTask(task: TaskWork | DistributedWork | undefined): string {
  switch (task?.kind) {
    case undefined:
      return 'nothing to do';
    case 'distributed': {
      const { operation, mapping, peer, toSchema, toEntryId } = task;
      const given = Object.entries({ mapping, peer, schema: toSchema, entry: toEntryId });
      const parts = given.flatMap(([what, name]) => (name === undefined ? [] : `${what} ${quote(name)}`));
      return `after the commit: ${[`distributed ${operation}`, ...parts].join(', ')}`;
    }
    case 'notify':
      return `after the commit, to ${quote(task.recipients)} by ${task.mechanism}: ${quote(task.text)}`;
    case 'runProcess':
      return `after the commit: ${task.arguments.map(quote).join(' ')}`;
    case 'log':
      return `after the commit, to ${quote(task.file)}`;
    case 'webhook':
      return `after the commit, to ${excerpt(task.url)}`;
    case 'directSql':
      return `after the commit: ${excerpt(task.sql)} with ${excerpt(JSON.stringify(task.parameters))}`;
  }
}
