import {
  choicesOf,
  coreFields,
  isPassword,
  valueTypeOf,
  type Field,
  type FieldRef,
  type FieldTemplate,
  type NetworkEvent,
  type Schema,
  type TranslationAction,
} from '@redress/model';
import { partOf } from '../events/wording.js';
import type { Drafts } from '../workflow/drafts.js';
import { asPattern, asReceived } from './parts.js';

export type Draft = Drafts['translation'];

/** The start of a translation for events like this one. */
export function draftFor(sample: NetworkEvent): Partial<Draft> {
  const event = asReceived(sample);
  const name = partOf(event, 'name');
  const resolved = event.kind === 'alert' && event.status === 'resolved';
  const parts = event.kind === 'alert' ? ['name', 'status'] : ['name'];
  return {
    name: resolved ? `${name} resolved` : name,
    event: event.kind,
    action: resolved ? 'clear' : 'create',
    conditions: parts.map((part) => ({ part, patterns: [asPattern(partOf(event, part))] })),
  };
}

const noRepeats = { countField: null, repeatValues: [] } satisfies Partial<Draft>;

/** What an action has no use for. The server refuses a draft that has any of it. */
export const unusedBy: Record<TranslationAction, Partial<Draft>> = {
  create: {},
  clear: noRepeats,
  ignore: { ...noRepeats, schema: '', key: '', values: [], openQualification: null },
};

/** What can be tried of a draft that is being written: without its blank rows, and without a schema only its conditions. */
export function triable(draft: Draft): Draft {
  const filled = (templates: Draft['values']) => templates.filter(({ field }) => field !== '');
  return {
    ...draft,
    conditions: draft.conditions.filter(({ part, patterns }) => part !== '' && patterns.length > 0),
    values: filled(draft.values),
    repeatValues: filled(draft.repeatValues),
    ...(draft.schema === '' && { action: 'ignore', ...unusedBy.ignore }),
  };
}

export const takesText = (field: Field): boolean =>
  field.option !== 'system' && !isPassword(field) && ![undefined, 'attachment'].includes(valueTypeOf(field));

function firstGuess(field: Field, kind: NetworkEvent['kind']): string {
  if (field.id === coreFields.submitter) return '$source$';
  if (field.id === coreFields.shortDescription) {
    return kind === 'trap' ? '$name$ on $source$' : '$annotation.summary|name$';
  }
  return ['character', 'diary'].includes(field.type.kind) ? '$details$' : (choicesOf(field)[0]?.label ?? '');
}

/** A first guess for each required field that has no default, and no value in the draft. */
export const missingValues = (draft: Draft, schema: Schema): FieldTemplate<FieldRef>[] =>
  schema.fields
    .filter((field) => field.option === 'required' && !field.default && takesText(field))
    .filter(({ id }) => id !== draft.countField && !draft.values.some(({ field }) => field === id))
    .map((field) => ({ field: field.id, template: firstGuess(field, draft.event) }));
