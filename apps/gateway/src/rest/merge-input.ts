import type { MergeEntry, MergeMode } from '@redress/model';
import { z } from 'zod';
import { flag, memberOf, shaped, type ExactJson } from './json-body.js';

const mergeTypes = ['DUP_ERROR', 'DUP_NEW_ID', 'DUP_OVERWRITE', 'DUP_MERGE', 'GEN_NEW_ID'] as const;

const modes: Record<(typeof mergeTypes)[number], MergeMode> = {
  DUP_ERROR: 'error',
  DUP_NEW_ID: 'newId',
  DUP_OVERWRITE: 'overwrite',
  DUP_MERGE: 'update',
  GEN_NEW_ID: 'alwaysNewId',
};

export const mergeRequest = z.object({
  qualification: z.string().nullish().describe('Finds the entry in place of field 1.'),
  mergeOptions: z
    .object({
      mergeType: z.enum(mergeTypes).nullish().describe('Unset means DUP_ERROR.'),
      multimatchOption: z.literal([0, 1, '0', '1']).nullish().describe('0 refuses several matches. 1 takes the first.'),
      ignorePatterns: flag,
      ignoreRequired: flag,
      workflowEnabled: flag,
      associationsEnabled: flag,
    })
    .nullish(),
});

export function mergeOptionsIn(json: ExactJson): Omit<MergeEntry, 'schema' | 'values'> {
  const { qualification, mergeOptions: options } = shaped(mergeRequest, {
    qualification: memberOf(json, 'qualification') ?? null,
    mergeOptions: memberOf(json, 'mergeOptions') ?? null,
  });
  return {
    mode: modes[options?.mergeType ?? 'DUP_ERROR'],
    qualification: qualification?.trim() ? qualification : undefined,
    firstMatch: Number(options?.multimatchOption) === 1,
    skipPatterns: options?.ignorePatterns === true,
    skipRequired: options?.ignoreRequired === true,
    skipFilters: options?.workflowEnabled === false,
  };
}
