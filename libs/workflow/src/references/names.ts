import { mapExpression } from '@redress/language';
import {
  character,
  collecting,
  textIn,
  type Action,
  type Assignment,
  type Expression,
  type Named,
  type NamedKind,
  type Workflow,
} from '@redress/model';
import { hasPlaceholder } from '../commands/placeholders.js';
import { specialCommandOf } from '../commands/special-commands.js';
import { ownSchema } from '../scopes.js';

const calendarArgument = 2;

export type ReferenceKind = 'schema' | NamedKind;

/** Is shown each name by which a definition refers to another, and gives the name to put in its place. */
export type Renamer = (kind: ReferenceKind, name: string) => string;

export function withNames(named: Named, renamer: Renamer): Named {
  const rename: Renamer = (kind, name) => (kind === 'schema' && name === ownSchema ? name : renamer(kind, name));
  switch (named.kind) {
    case 'filter': {
      const { errorHandler } = named.body;
      const body = inWorkflow(named.body, rename);
      return {
        ...named,
        body: errorHandler === undefined ? body : { ...body, errorHandler: rename('filter', errorHandler) },
      };
    }
    case 'escalation':
      return { ...named, body: inWorkflow(named.body, rename) };
    case 'activeLink':
      return { ...named, body: inWorkflow(named.body, rename) };
    case 'guide': {
      const { type, schemas, steps } = named.body;
      const renamedSteps = steps.map((step) =>
        step.kind === 'member' ? { ...step, name: rename(type, step.name) } : step,
      );
      return {
        ...named,
        body: { ...named.body, schemas: schemas.map((name) => rename('schema', name)), steps: renamedSteps },
      };
    }
    case 'menu': {
      const { source } = named.body;
      if (source.kind === 'peerQuery')
        return { ...named, body: { ...named.body, source: { ...source, server: rename('peer', source.server) } } };
      if (source.kind !== 'query') return named;
      return { ...named, body: { ...named.body, source: { ...source, schema: rename('schema', source.schema) } } };
    }
    case 'peer': {
      const openSchemas = named.body.openSchemas.map((it) => ({ ...it, schema: rename('schema', it.schema) }));
      return { ...named, body: { ...named.body, openSchemas } };
    }
    case 'mapping': {
      const { fromSchema, toServer } = named.body;
      return {
        ...named,
        body: { ...named.body, fromSchema: rename('schema', fromSchema), toServer: rename('peer', toServer) },
      };
    }
    case 'translation': {
      const { schema } = named.body;
      return schema === '' ? named : { ...named, body: { ...named.body, schema: rename('schema', schema) } };
    }
    case 'adminExtension':
    case 'calendar':
    case 'kept':
      return named;
  }
}

/** The names of the definitions of one kind that a definition refers to. */
export function namesIn(named: Named, wanted: ReferenceKind): Set<string> {
  const names = new Set<string>();
  withNames(named, (kind, name) => {
    if (kind === wanted) names.add(name);
    return name;
  });
  return names;
}

const inWorkflow = <Body extends Workflow>(body: Body, rename: Renamer): Body => ({
  ...body,
  schemas: body.schemas.map((name) => rename('schema', name)),
  actions: body.actions.map((action) => inAction(action, rename)),
  elseActions: body.elseActions.map((action) => inAction(action, rename)),
});

function inAction(action: Action, rename: Renamer): Action {
  const inAll = (assignments: readonly Assignment[]) =>
    assignments.map(({ field, value }) => ({ field, value: inExpression(value, rename) }));

  switch (action.kind) {
    case 'setFields':
      return { ...action, assignments: inAll(action.assignments) };
    case 'pushFields':
      return { ...action, schema: rename('schema', action.schema), assignments: inAll(action.assignments) };
    case 'service':
    case 'openWindow':
      return {
        ...action,
        schema: rename('schema', action.schema),
        inputs: inAll(action.inputs),
        outputs: inAll(action.outputs),
      };
    case 'runProcess':
      return { ...action, command: inCommand(action.command, rename) };
    case 'goto':
      return { ...action, order: inExpression(action.order, rename) };
    case 'callGuide':
      return { ...action, guide: rename('guide', action.guide) };
    case 'changeField':
      return action.menu ? { ...action, menu: rename('menu', action.menu) } : action;
    default:
      return action;
  }
}

const inExpression = (expression: Expression, rename: Renamer): Expression =>
  mapExpression(expression, (node) => {
    if (node.kind === 'lookup') return { ...node, schema: rename('schema', node.schema) };
    if (node.kind === 'peerLookup') return { ...node, server: rename('peer', node.server) };
    if (node.kind === 'process') return { ...node, command: inCommand(node.command, rename) };
    if (node.kind !== 'function' || (node.name !== 'BUSINESS_ADD' && node.name !== 'BUSINESS_DIFF')) return node;

    const calendar = node.arguments[calendarArgument];
    const name = calendar?.kind === 'value' ? textIn(calendar.value) : undefined;
    if (!name) return node;
    const renamed: Expression = { kind: 'value', value: character(rename('calendar', name)) };
    return { ...node, arguments: node.arguments.with(calendarArgument, renamed) };
  });

/** A command that cannot be split names nothing. */
const specialIn = (command: string) => collecting([], () => specialCommandOf(command));

/** A command with another name for a field in its qualification, if that searches `schema`. */
export function withFieldRenamed(command: string, schema: string, from: string, to: string): string {
  const special = specialIn(command);
  const [target] = special?.kind === 'deleteMatches' ? special.words : [];
  if (target?.text !== schema) return command;
  const quoted = (name: string) => `'${name.replaceAll("'", "''")}'`;
  const rest = command
    .slice(target.end)
    .replace(/"[^"]*"|'(?:[^']|'')*'/g, (it) => (it === quoted(from) ? quoted(to) : it));
  return command.slice(0, target.end) + rest;
}

function inCommand(command: string, rename: Renamer): string {
  return (specialIn(command)?.names ?? []).reduceRight((text, { kind, word }) => {
    const name = word.text === '' || hasPlaceholder(word.text) ? word.text : rename(kind, word.text);
    return name === word.text
      ? text
      : `${text.slice(0, word.start)}"${name.replaceAll('"', '""')}"${text.slice(word.end)}`;
  }, command);
}
