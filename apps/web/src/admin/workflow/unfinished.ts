import {
  error,
  type Action,
  type AsWritten,
  type Assignment,
  type FieldMap,
  type GuideDraft,
  type MappingDraft,
  type MenuDraft,
  type Message,
  type PeerDraft,
  type TranslationDraft,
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

const inMap = (noun: string, map: FieldMap<AsWritten> | undefined): Lack[] =>
  (map?.kind === 'custom' ? map.rules : []).map(
    ({ target, value }, at) =>
      (target === '' || (typeof value === 'string' && value.trim() === '')) &&
      `Give ${noun} ${at + 1} a field and a value, or remove it.`,
  );

const inTemplates = (noun: string, templates: TranslationDraft['values'] = []): Lack[] =>
  templates.map(({ field }, at) => field === '' && `Choose ${noun} ${at + 1}, or remove its row.`);

/** The blanks that an editor has left in a draft. The server would take each for a name, and could not say where it is. */
export function unfinishedIn({
  actions,
  elseActions,
  steps = [],
  source,
  openSchemas = [],
  toServer,
  map,
  returnMap,
  conditions = [],
  values,
  repeatValues,
}: WorkflowDraft & GuideDraft & MenuDraft & PeerDraft & MappingDraft & TranslationDraft): Message[] {
  const query = source && 'schema' in source ? source : undefined;
  return [
    ...inBranch('action', actions),
    ...inBranch('else action', elseActions),
    ...steps.map(({ name }, at) => name === '' && `Fill in step ${at + 1}, or remove it.`),
    query?.schema === '' && 'Choose the schema whose entries the menu lists.',
    query?.valueField === '' && 'Choose the value field.',
    ...openSchemas.map(({ schema }, at) => schema === '' && `Choose open schema ${at + 1}, or remove its row.`),
    toServer === '' && 'Choose the peer to send to.',
    ...inMap('rule', map),
    ...inMap('return rule', returnMap),
    ...conditions.map(
      ({ part, patterns }, at) =>
        (part === '' || patterns.length === 0) && `Give condition ${at + 1} a part and a pattern, or remove it.`,
    ),
    ...inTemplates('field', values),
    ...inTemplates('repeat field', repeatValues),
  ].flatMap((text) => (text ? error('badDefinition', text) : []));
}
