import { messageNumbers, Refusal } from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { calls } from '../server/calls.js';

/** How often the pages of these daemons ask again, in ms. */
export const refetchInterval = 3000;

/** Null stands for an install that does not run the daemon. As a failure, it would flicker each time that it is asked. */
async function ifConfigured<Answer>(call: Promise<Answer>): Promise<Answer | null> {
  try {
    return await call;
  } catch (thrown) {
    if (thrown instanceof Refusal && thrown.number === messageNumbers.notConfigured) return null;
    throw thrown;
  }
}

export const useMailboxes = () =>
  useQuery({
    queryKey: ['listMailboxes', 'ifConfigured'],
    queryFn: ({ signal }) => ifConfigured(calls.listMailboxes({}, { signal })),
    refetchInterval,
  });

export const useEventStatus = () =>
  useQuery({
    queryKey: ['getEventStatus', 'ifConfigured'],
    queryFn: ({ signal }) => ifConfigured(calls.getEventStatus({}, { signal })),
    refetchInterval,
  });

export const useRecentEvents = (enabled: boolean) =>
  useQuery({
    queryKey: ['listRecentEvents', 'ifConfigured'],
    queryFn: ({ signal }) => ifConfigured(calls.listRecentEvents({}, { signal })),
    enabled,
  });
