import type {
  EventCondition,
  FieldTemplate,
  Translation,
  TranslationCalls,
  TranslationDraft,
  TranslationMatch,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { definitionCalls, onSchema } from './definition-calls.js';
import { described, drafted } from './definitions.js';
import { labels, networkEvent } from './events.js';
import { qualification, qualificationTree } from './expressions.js';
import { messages } from './messages.js';
import { values } from './values.js';

const action = map.enumeration(wire.TranslationAction);

const templatesBy = <Ref>(field: map.Mapping<Ref, string>) =>
  map.list(map.message<FieldTemplate<Ref>, wire.FieldTemplate>({ field, template: map.text }));

const parts = {
  enabled: map.flag,
  order: map.int32,
  event: map.enumeration(wire.EventKind),
  conditions: map.list(
    map.message<EventCondition, wire.EventCondition>({ part: map.text, patterns: map.list(map.text) }),
  ),
  action,
  schema: map.text,
  key: map.text,
};

const translation = map.message<Translation, wire.Translation>({
  ...described,
  ...parts,
  values: templatesBy(map.fieldId),
  countField: map.optional(map.fieldId),
  repeatValues: templatesBy(map.fieldId),
  openQualification: map.optional(qualificationTree),
});

const draft = map.draft<TranslationDraft, wire.TranslationDraft>(wire.TranslationDraft, {
  ...drafted,
  ...parts,
  values: templatesBy(map.fieldRef),
  countField: map.nullable(map.fieldRef),
  repeatValues: templatesBy(map.fieldRef),
  openQualification: map.nullable(qualification),
});

const match = map.message<TranslationMatch, wire.TranslationMatch>({
  translation: map.text,
  action,
  schema: map.text,
  key: map.text,
  values,
  repeatValues: values,
  adjustments: map.list(map.text),
});

export const translationService = service<TranslationCalls, wire.TranslationServiceDefinition>(
  wire.TranslationServiceDefinition,
  'admin-server',
  {
    ...definitionCalls('translation', translation, draft, onSchema),
    tryEvent: {
      request: map.message({ event: networkEvent, unsaved: map.optional(draft), replaces: map.nonEmptyText }),
      response: map.message({
        parts: labels,
        passed: map.list(map.message({ translation: map.text, reason: map.text })),
        match: map.optional(match),
        messages,
      }),
    },
  },
);
