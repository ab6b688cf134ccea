import { checkAssignment, checkQualification, fieldsInText } from '@redress/language';
import {
  collecting,
  error,
  firstWorkflowMessage,
  limits,
  messageNumbers,
  quote,
  ranges,
  type Action,
  type Assignment,
  type Catalog,
  type Filter,
  type Message,
  type MessageName,
  type Schema,
} from '@redress/model';
import { repeated } from '../definitions/names.js';
import { FilterScopes } from './scopes.js';

const about = (filter: Filter, name: MessageName, text: string) => error(name, `Filter ${quote(filter.name)} ${text}.`);

export function filterFaults(filter: Filter): Message[] {
  const { order, schemas, actions, elseActions } = filter;
  return [
    schemas.length === 0 && about(filter, 'badDefinition', 'needs a schema'),
    !(Number.isInteger(order) && order >= 0 && order <= limits.filterOrder) &&
      about(filter, 'badOrder', `has the order ${order}, which is not from 0 to ${limits.filterOrder}`),
    Math.max(actions.length, elseActions.length) > limits.actions &&
      about(filter, 'tooManyActions', `has more than ${limits.actions} actions in one branch`),
  ].filter((fault) => fault !== false);
}

/** A filter on several schemas is written for the first; the others need not have all its fields. */
export function filterFlaws(filter: Filter, catalog: Catalog): Message[] {
  const flaws: Message[] = [];
  const actions = [...filter.actions, ...filter.elseActions];
  const add = (found: readonly Message[]) => {
    for (const flaw of found) flaws.push({ ...flaw, text: `In filter ${quote(filter.name)}: ${flaw.text}` });
  };

  for (const [at, name] of filter.schemas.entries()) {
    const found: Message[] = [];
    collecting(found, () => {
      const scopes = new FilterScopes(catalog, catalog.schema(name));
      for (const flaw of checkQualification(filter.qualification, scopes.condition)) found.push(flaw);
      for (const action of actions) collecting(found, () => checkAction(action, scopes, found));
    });
    add(at === 0 ? found : found.filter(({ number }) => number !== messageNumbers.noSuchField));
  }
  if (actions.length === 0) flaws.push(about(filter, 'badDefinition', 'needs at least one action'));
  for (const name of repeated(filter.schemas))
    flaws.push(about(filter, 'badDefinition', `names schema ${quote(name)} twice`));
  return [...new Map(flaws.map((flaw) => [flaw.text, flaw])).values()];
}

function checkAction(action: Action, scopes: FilterScopes, found: Message[]): void {
  switch (action.kind) {
    case 'message':
      if (!(action.number >= firstWorkflowMessage && action.number <= ranges.integer.max)) {
        const text = `The message number ${action.number} is not allowed: those of workflow start at ${firstWorkflowMessage}.`;
        found.push(error('badMessageNumber', text));
      }
      for (const id of fieldsInText(action.text)) collecting(found, () => scopes.schema.field(id));
      break;
    case 'setFields':
      checkAssignments(action.assignments, scopes.schema, scopes, found);
      break;
    case 'pushFields': {
      const search = scopes.search(action.schema);
      for (const flaw of checkQualification(action.qualification, search)) found.push(flaw);
      checkAssignments(action.assignments, search.schema, scopes, found);
      break;
    }
    case 'unsupported':
      break;
  }
}

function checkAssignments(
  assignments: readonly Assignment[],
  schema: Schema,
  scopes: FilterScopes,
  found: Message[],
): void {
  for (const { field: id, value } of assignments) {
    const field = collecting(found, () => schema.field(id));
    if (field) for (const flaw of checkAssignment(value, { schema, field }, scopes.assignment)) found.push(flaw);
  }
  for (const field of repeated(assignments.map((it) => it.field)).flatMap((id) => schema.find(id) ?? [])) {
    found.push(error('fieldGivenTwice', `One action sets ${schema.mention(field)} twice.`, schema.subject(field)));
  }
}
