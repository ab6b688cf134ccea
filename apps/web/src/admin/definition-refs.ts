import type { DefinitionRef, ItemKind } from '@redress/model';
import { queryOptions } from '@tanstack/react-query';
import { schemasQuery } from '../server/definitions.js';
import { queryClient } from '../server/queries.js';
import { definitionsQuery } from './workflow/definition-calls.js';

async function refsOf(kind: ItemKind): Promise<DefinitionRef[]> {
  // No call lists these.
  if (kind === 'kept') return [];
  const all: readonly { name: string }[] =
    kind === 'schema'
      ? await queryClient.query({ ...schemasQuery(true), staleTime: 0 })
      : await queryClient.query({ ...definitionsQuery(kind), staleTime: 0 });
  return all.map(({ name }) => ({ kind, name })).sort((a, b) => a.name.localeCompare(b.name));
}

/** The definitions of some kinds that exist now. */
export const definitionRefsQuery = (kinds: readonly ItemKind[]) =>
  queryOptions({
    queryKey: ['definitionRefs', kinds],
    refetchOnWindowFocus: false,
    queryFn: async () => (await Promise.all(kinds.map(refsOf))).flat(),
  });
