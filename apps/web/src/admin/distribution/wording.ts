import type { DistributedMapping, PendingOperation, TransferMode } from '@redress/model';

export const modes: Record<TransferMode, { readonly label: string; readonly meaning: string }> = {
  ownership: {
    label: 'Hand it over',
    meaning: 'The peer gets the master. The entry here becomes a read-only copy, until it is returned.',
  },
  dataOnly: {
    label: 'Send a read-only copy',
    meaning: 'The master stays here. The peer gets a copy that follows it, and cannot be changed there.',
  },
  independent: {
    label: 'Send an independent copy',
    meaning: 'Both sides can change their entry, and neither hears of the other again.',
  },
  copyAndDelete: {
    label: 'Move it',
    meaning: 'The peer gets the entry. Once it has arrived, the one here is deleted.',
  },
};

export const destinationOf = ({ toServer, toSchema }: DistributedMapping): string => `${toSchema} at ${toServer}`;

/** It is not tried again until someone asks. */
export const hasFailed = ({ state }: PendingOperation): boolean => state === 'failed' || state === 'timedOut';
