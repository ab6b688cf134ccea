import type { ClientCalls } from '@redress/client/web';
import { messageNumbers, Refusal } from '@redress/model';
import { QueryClient, queryOptions, useQuery, type QueryKey } from '@tanstack/react-query';
import { calls } from './calls.js';

const passing: readonly number[] = [messageNumbers.cannotConnect, messageNumbers.busy];

/** Values by field are maps, which JSON would write as `{}`. */
const hashOf = (key: QueryKey) =>
  JSON.stringify(key, (_, value: unknown) => (value instanceof Map ? [...value] : value));

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      queryKeyHashFn: hashOf,
      // The server can be on this machine, which the browser then wrongly takes to be offline.
      networkMode: 'always',
      retry: (failures, thrown) => failures < 2 && thrown instanceof Refusal && passing.includes(thrown.number),
    },
    mutations: { networkMode: 'always' },
  },
});

export type UnaryName = {
  [Name in keyof ClientCalls]: ReturnType<ClientCalls[Name]> extends Promise<unknown> ? Name : never;
}[keyof ClientCalls];
export type RequestTo<Name extends UnaryName> = Parameters<ClientCalls[Name]>[0];
export type AnswerTo<Name extends UnaryName> = Awaited<ReturnType<ClientCalls[Name]>>;

/** A query's key starts with the name of the call that it rests on. */
export function callQuery<Name extends UnaryName>(name: Name, request: RequestTo<Name>) {
  const call = calls[name] as (request: RequestTo<Name>, options: object) => Promise<AnswerTo<Name>>;
  return queryOptions({ queryKey: [name, request], queryFn: ({ signal }) => call(request, { signal }) });
}

interface CallQueryOptions {
  readonly enabled?: boolean;
  readonly refetchInterval?: number;
  readonly staleTime?: number;
}

export const useCall = <Name extends UnaryName>(name: Name, request: RequestTo<Name>, options?: CallQueryOptions) =>
  useQuery({ ...callQuery(name, request), ...options });

/** Fetches again what rests on these calls, or everything. */
export const refresh = (...names: UnaryName[]): Promise<void> =>
  queryClient.invalidateQueries({
    predicate: ({ queryKey }) => names.length === 0 || names.some((name) => name === queryKey[0]),
  });
