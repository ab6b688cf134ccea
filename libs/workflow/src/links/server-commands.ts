import { fieldsInText, mapExpression, operandsOf } from '@redress/language';
import {
  collecting,
  coreFields,
  type Action,
  type ActiveLink,
  type Assignment,
  type DirectSqlAction,
  type Expression,
  type PeerLookup,
  type ProcessValue,
  type RunProcessAction,
  type SqlValue,
} from '@redress/model';
import { partsOf } from '../references/parts.js';
import { ownSchema } from '../scopes.js';
import { linkCommandOf } from './link-commands.js';

// How a window and the server agree on a command without the window knowing its text.

export type CommandNode = RunProcessAction | DirectSqlAction | ProcessValue | SqlValue | PeerLookup;

export interface StoredCommand {
  readonly node: CommandNode;
  /** The schema whose fields it reads, or `ownSchema`. */
  readonly source: string;
}

/** The ids of the window's fields whose values the server needs for a command. */
export function fieldsOfCommand(node: CommandNode): number[] {
  if (node.kind !== 'peerLookup') return fieldsInText('sql' in node ? node.sql : node.command);
  return [...operandsOf(node.qualification)].flatMap((it) => {
    if (!('source' in it) || it.source !== 'current') return [];
    return it.kind === 'field' ? it.fieldId : coreFields.statusHistory;
  });
}

/** What an action has the server do. A position in this list is the `value` of `RunLinkCommand`. */
export function commandsIn(action: Action): StoredCommand[] {
  if (action.kind === 'runProcess' || action.kind === 'directSql') return [{ node: action, source: ownSchema }];
  const within = (expression: Expression, source: string) =>
    [...operandsOf(expression)].flatMap((node) =>
      node.kind === 'process' || node.kind === 'sql' || node.kind === 'peerLookup' ? { node, source } : [],
    );
  return partsOf(action).flatMap((part) => {
    if (part.kind === 'expression') return within(part.expression, ownSchema);
    return part.kind === 'assignments' ? part.assignments.flatMap(({ value }) => within(value, part.source)) : [];
  });
}

/**
 * A link as a user gets it. What runs on the server can hold passwords and paths, so each such text gives way to one
 * that only names its fields. Texts that were the same still are.
 */
export function withoutSecrets(link: ActiveLink): ActiveLink {
  const numbers = new Map<string, number>();
  const withheld = (text: string) => {
    numbers.set(text, numbers.get(text) ?? numbers.size + 1);
    return [`withheld-${numbers.get(text) ?? 0}`, ...fieldsInText(text).map((id) => `$${id}$`)].join(' ');
  };
  const shownCommand = (command: string) => {
    const parsed = collecting([], () => linkCommandOf(command));
    if (parsed?.kind === 'unsupported') return parsed.name;
    return parsed && parsed.kind !== 'server' ? command : withheld(command);
  };
  const shownExpression = (expression: Expression) =>
    mapExpression(expression, (node) => {
      if (node.kind === 'process') return { ...node, command: shownCommand(node.command) };
      return node.kind === 'sql' ? { ...node, sql: withheld(node.sql) } : node;
    });
  const shownAll = (assignments: readonly Assignment[]) =>
    assignments.map(({ field, value }) => ({ field, value: shownExpression(value) }));

  const shown = (action: Action): Action => {
    if (action.kind === 'runProcess') return { ...action, command: shownCommand(action.command) };
    if (action.kind === 'directSql') return { ...action, sql: withheld(action.sql) };
    if (action.kind === 'unsupported') return { ...action, source: '' };
    if (action.kind === 'goto') return { ...action, order: shownExpression(action.order) };
    if ('assignments' in action) return { ...action, assignments: shownAll(action.assignments) };
    if ('inputs' in action) return { ...action, inputs: shownAll(action.inputs), outputs: shownAll(action.outputs) };
    return action;
  };
  return { ...link, actions: link.actions.map(shown), elseActions: link.elseActions.map(shown) };
}
