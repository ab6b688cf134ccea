import {
  error,
  type Action,
  type AsWritten,
  type Assignment,
  type GuideDraft,
  type MenuDraft,
  type Message,
  type WorkflowDraft,
} from '@redress/model';
import { actionLabels } from './wording.js';

type Lack = string | false;

const inAssignments = (noun: string, assignments: readonly Assignment<AsWritten>[]): Lack[] =>
  assignments.map(({ field, value }, at) => {
    if (field === '') return `choose ${noun} ${at + 1}, or remove its row`;
    return typeof value === 'string' && value.trim() === '' && `give ${noun} ${at + 1} a value. $NULL$ clears it`;
  });

function inAction(action: Action<AsWritten>): Lack[] {
  // Without a schema, the rest of the action is not shown.
  if ('schema' in action && action.schema === '') return ['choose a schema'];
  if ('assignments' in action) return inAssignments('field', action.assignments);
  if ('inputs' in action) return [...inAssignments('input', action.inputs), ...inAssignments('output', action.outputs)];
  return [
    action.kind === 'changeField' && action.field === '' && 'choose a field',
    action.kind === 'callGuide' && action.guide === '' && 'choose a guide',
    action.kind === 'goto' && action.order === '' && 'give the order to go on from',
  ];
}

const inBranch = (noun: string, actions: readonly Action<AsWritten>[] = []): Lack[] =>
  actions.flatMap((action, at) =>
    inAction(action).map((lack) => lack && `In ${noun} ${at + 1} (${actionLabels[action.kind]}), ${lack}.`),
  );

/** The blanks that an editor has left in a draft. The server would take each for a name, and could not say where it is. */
export function unfinishedIn({
  actions,
  elseActions,
  steps = [],
  source,
}: WorkflowDraft & GuideDraft & MenuDraft): Message[] {
  const query = source && 'schema' in source ? source : undefined;
  return [
    ...inBranch('action', actions),
    ...inBranch('else action', elseActions),
    ...steps.map(({ name }, at) => name === '' && `Fill in step ${at + 1}, or remove it.`),
    query?.schema === '' && 'Choose the schema whose entries the menu lists.',
    query?.valueField === '' && 'Choose the value field.',
  ].flatMap((text) => (text ? error('badDefinition', text) : []));
}
