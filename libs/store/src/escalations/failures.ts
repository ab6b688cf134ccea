import type { EscalationFailure, Refusal } from '@redress/model';

export interface StoredFailure extends Omit<EscalationFailure, 'schema'> {
  readonly schemaId: number;
}

const kept = 10;
const longestReason = 2000;

/** A reason can quote anything, and `jsonb` takes neither NUL nor half of a surrogate pair. */
export function storedFailure({ number, message }: Refusal, schemaId: number, entryId?: string): StoredFailure {
  const reason = message.slice(0, longestReason).replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
  return { schemaId, entryId, number, reason };
}

/** SQL for the first few of some lists of failures. */
export const firstFailuresSql = (...lists: string[]): string =>
  `jsonb_path_query_array(${lists.join(' || ')}, '$[0 to ${kept - 1}]')`;
