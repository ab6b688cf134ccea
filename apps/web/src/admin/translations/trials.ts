import { useDebouncedValue } from '@mantine/hooks';
import type { NetworkEvent } from '@redress/model';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { calls } from '../../server/calls.js';
import { useDefinitions } from '../workflow/definition-calls.js';
import { triable, type Draft } from './drafting.js';
import { finishedSample } from './samples.js';

/** Tries a sample as it is typed, with a draft in the place of the translation that it `replaces`. */
export function useTrial(sample: NetworkEvent, draft?: Draft, replaces?: string) {
  const typed = useMemo(() => ({ sample, draft, replaces }), [sample, draft, replaces]);
  const [asked] = useDebouncedValue(typed, 250);
  const stored = useDefinitions('translation');
  const query = useQuery({
    queryKey: ['tryEvent', asked, stored.dataUpdatedAt],
    enabled: !stored.isPending,
    gcTime: 0,
    placeholderData: keepPreviousData,
    async queryFn({ signal }) {
      const own = asked.draft && (asked.draft.name.trim() || asked.replaces || 'New translation');
      const unsaved = asked.draft && { ...triable(asked.draft), name: own };
      const trial = await calls.tryEvent(
        { event: finishedSample(asked.sample), unsaved, replaces: asked.replaces },
        { signal },
      );
      return { ...trial, own, lacksSchema: asked.draft?.action !== unsaved?.action };
    },
  });
  return { data: query.data, error: query.error, isBehind: asked !== typed || query.isPlaceholderData };
}

export type Trial = ReturnType<typeof useTrial>;
