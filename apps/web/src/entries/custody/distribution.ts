import type { DistributedMapping, EntryCustody, PendingOperation } from '@redress/model';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { useCall } from '../../server/queries.js';
import { useIdentity } from '../../session/session.js';
import type { EntryWindow } from '../windows/entry-window.js';

/** Where an entry stands among installs. Only administrators get the operations and the mappings. */
export interface Distribution {
  /** Unset for an entry that has never been distributed. */
  readonly custody?: EntryCustody;
  readonly operations: readonly PendingOperation[];
  /** Those that can send it. */
  readonly mappings: readonly DistributedMapping[];
}

const askEvery = { moving: 1500, distributed: 10_000 };
const asksAfterChange = 3;

const isMoving = ({ custody, operations }: Omit<Distribution, 'mappings'>) =>
  custody?.role === 'handingOver' || operations.some(({ state }) => state === 'waiting' || state === 'retrying');

export const isMaster = ({ custody }: Distribution): boolean => !custody || custody.role === 'master';

/** The page does not wait for this, nor need it: the server refuses a change to a copy in any case. */
export function useDistribution({ schema, entryId }: EntryWindow, version: number): Distribution {
  const { administrator } = useIdentity();
  const [versionAtOpening] = useState(version);
  const address = { schema: schema.name, entryId };
  const wanted = { enabled: administrator && schema.isRegular, staleTime: 30_000 };
  const mappings = useCall('listMappings', { schema: schema.name }, wanted).data?.mappings ?? [];

  const { data } = useQuery({
    queryKey: ['getCustody', address, version, mappings.length > 0],
    enabled: schema.isRegular,
    placeholderData: keepPreviousData,
    async queryFn({ signal }) {
      const { custody } = await calls.getCustody(address, { signal });
      if (!administrator || (!custody && mappings.length === 0)) return { custody, operations: [] };
      const { operations } = await calls.listPendingOperations(address, { signal });
      // An operation that ends between the two calls would leave no sign that the custody is outdated.
      return { custody: (await calls.getCustody(address, { signal })).custody, operations };
    },
    refetchInterval({ state: { data: known, dataUpdateCount } }) {
      // A change can set off a transfer, which follows in a moment.
      const isJustChanged = version !== versionAtOpening && dataUpdateCount < asksAfterChange;
      if (known && (isMoving(known) || isJustChanged)) return askEvery.moving;
      return known?.custody || known?.operations.length ? askEvery.distributed : false;
    },
  });
  return { operations: [], ...data, mappings: mappings.filter(({ enabled }) => enabled) };
}
