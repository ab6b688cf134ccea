import {
  fieldRefIn,
  type AsWritten,
  type DistributedMapping,
  type FieldMap,
  type FieldRef,
  type MappingCalls,
  type MappingDraft,
  type MapRule,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { definitionCalls, onSchema } from './definition-calls.js';
import { described, drafted } from './definitions.js';
import { asWritten, resolved, type FormMappings } from './expressions.js';

const target: map.Mapping<FieldRef, string> = {
  toWire: map.fieldRef.toWire,
  fromWire: (given) => fieldRefIn(String(map.fieldRef.fromWire(given))),
};

export const fieldMapIn = <Form extends AsWritten>(form: FormMappings<Form>) =>
  map.oneOf<FieldMap<Form>, wire.FieldMap>({
    sameIds: map.message({}),
    sameNames: map.message({}),
    custom: map.message({
      rules: map.list(map.message<MapRule<Form>, wire.MapRule>({ target, value: form.expression })),
    }),
  });

const partsIn = <Form extends AsWritten>(form: FormMappings<Form>) => ({
  enabled: map.flag,
  fromSchema: map.text,
  toServer: map.text,
  toSchema: map.text,
  transferMode: map.enumeration(wire.TransferMode),
  update: map.enumeration(wire.UpdateTime),
  duplicateAction: map.enumeration(wire.DuplicateAction),
  map: fieldMapIn(form),
  returnMap: fieldMapIn(form),
  isDefault: map.flag,
  retrySeconds: map.count,
  enforcePatterns: map.flag,
  enforceRequired: map.flag,
});

export const mappingService = service<MappingCalls, wire.MappingServiceDefinition>(
  wire.MappingServiceDefinition,
  'admin-server',
  definitionCalls(
    'mapping',
    map.message<DistributedMapping, wire.DistributedMapping>({
      ...described,
      ...partsIn(resolved),
      matchQualification: map.optional(map.text),
    }),
    map.draft<MappingDraft, wire.MappingDraft>(wire.MappingDraft, {
      ...drafted,
      ...partsIn(asWritten),
      matchQualification: map.nullable(map.text),
    }),
    onSchema,
  ),
);
