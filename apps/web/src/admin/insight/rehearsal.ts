import {
  character,
  coreFields,
  type Entry,
  type MergeMode,
  type Operation,
  type Outcome,
  type Traced,
  type Values,
} from '@redress/model';
import { calls } from '../../server/calls.js';

/** An operation to try. */
export interface Rehearsal {
  readonly schema: string;
  readonly operation: Operation;
  readonly entryId: string;
  readonly mode: MergeMode;
  /** Unset until the user has chosen any. */
  readonly values?: Values;
}

export const takesValues = (operation: Operation): boolean => operation !== 'get' && operation !== 'delete';

export const needsEntry = (operation: Operation): boolean => ['get', 'set', 'delete'].includes(operation);

/** The entry's values are keyed by id. Only an administrator can ask for a `trace`. */
export function rehearse(rehearsal: Rehearsal, trace: boolean): Promise<{ entry?: Entry } & Traced & Outcome> {
  const { schema, operation, entryId, mode } = rehearsal;
  const values = new Map(Array.from(rehearsal.values ?? [], ([id, value]) => [String(id), value]));
  const projection = { fields: 'all', keyById: true } as const;
  const call = { schema, trace, dryRun: true };
  const write = { ...call, values, returning: projection };

  switch (operation) {
    case 'create':
      return calls.createEntry(write);
    case 'set':
      return calls.setEntry({ ...write, entryId });
    case 'merge':
      if (entryId) values.set(String(coreFields.entryId), character(entryId));
      return calls.mergeEntry({ ...write, mode });
    case 'delete':
      return calls.deleteEntry({ ...call, entryId });
    case 'service':
      return calls.callService({ ...call, entryId: entryId || undefined, values, projection });
    case 'get':
      return calls.getEntry({ schema, entryId, projection, trace });
  }
}
