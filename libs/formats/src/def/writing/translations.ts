import type { FieldTemplate, Translation } from '@redress/model';
import * as codes from '../codes.js';
import { BlockWriter } from './block-writer.js';
import { counted, list, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

const packTemplates = (templates: readonly FieldTemplate[]) =>
  list(templates, ({ field, template }) => tokens(field) + counted(template));

/** Remedy kept translations outside its definitions, so the block is our own. */
export const translationBlock = (translation: Translation): BlockWriter =>
  new BlockWriter(translation.retained)
    .set('name', translation.name)
    .stamp(translation)
    .set('enable', Number(translation.enabled))
    .set('order', translation.order)
    .set('event-kind', codes.eventKinds.of[translation.event])
    .set(
      'event-match',
      list(translation.conditions, ({ part, patterns }) => counted(part) + list(patterns, counted)),
    )
    .set('event-action', codes.translationActions.of[translation.action])
    .set('schema-name', translation.schema)
    .set('event-key', translation.key)
    .set('event-values', packTemplates(translation.values))
    .set('count-field', translation.countField)
    .set('repeat-values', packTemplates(translation.repeatValues))
    .set('open-qual', translation.openQualification && packQualification(translation.openQualification, 'search'))
    .notes(translation);
