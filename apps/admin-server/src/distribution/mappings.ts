import { parseExpression } from '@redress/language';
import { mappingDefaults, type AsWritten, type FieldMap, type MappingDraft, type Schema } from '@redress/model';
import type { Rules } from '../definitions/rules.js';
import { fieldIdFrom } from '../workflow/written-actions.js';

function mapFrom(given: FieldMap<AsWritten>, schema: Schema, isReturn: boolean): FieldMap {
  if (given.kind !== 'custom') return given;
  const rules = given.rules.map(({ target, value }) => ({
    target: isReturn ? fieldIdFrom(target, schema) : target,
    value: typeof value === 'string' ? parseExpression(value, { schema, use: 'assignment' }) : value,
  }));
  return { kind: 'custom', rules };
}

export const mappingRules: Rules<'mapping', MappingDraft> = {
  kind: 'mapping',
  public: false,
  revise({ draft }, before, described, changes) {
    const base = before ?? mappingDefaults;
    const schema = draft.schema(changes.fromSchema ?? before?.fromSchema ?? '');
    const { matchQualification = before?.matchQualification } = changes;
    return {
      ...described,
      enabled: changes.enabled ?? base.enabled,
      fromSchema: schema.name,
      toServer: changes.toServer ?? before?.toServer ?? '',
      toSchema: (changes.toSchema ?? before?.toSchema) || schema.name,
      transferMode: changes.transferMode ?? base.transferMode,
      update: changes.update ?? base.update,
      duplicateAction: changes.duplicateAction ?? base.duplicateAction,
      map: changes.map ? mapFrom(changes.map, schema, false) : base.map,
      returnMap: changes.returnMap ? mapFrom(changes.returnMap, schema, true) : base.returnMap,
      isDefault: changes.isDefault ?? base.isDefault,
      retrySeconds: changes.retrySeconds ?? base.retrySeconds,
      enforcePatterns: changes.enforcePatterns ?? base.enforcePatterns,
      enforceRequired: changes.enforceRequired ?? base.enforceRequired,
      matchQualification: matchQualification?.trim() || undefined,
    };
  },
  faults: () => [],
  flaws: () => [],
};
