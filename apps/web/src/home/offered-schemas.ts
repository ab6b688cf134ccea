import { directoryNames, isSystemName, type Schema, type SchemaRights } from '@redress/model';
import { useQueries } from '@tanstack/react-query';
import { schemaQuery } from '../server/definitions.js';
import { callQuery } from '../server/queries.js';

export interface Offered {
  readonly schema: Schema;
  readonly rights: SchemaRights;
}

/** These have pages of their own in the Administrator Tool, and hold nobody's work. */
export const isBuiltIn = (name: string): boolean => directoryNames.includes(name) || isSystemName(name);

/** The home page fetches again this often while it is looked at. */
export const refetchInterval = 30_000;

/** Schemas with the user's rights on them. Undefined until all have answered; one that fails is left out. */
export function useOffered(names: readonly string[]): Offered[] | undefined {
  const schemas = useQueries({ queries: names.map(schemaQuery) });
  const accesses = useQueries({
    queries: names.map((schema) => ({ ...callQuery('getSchemaAccess', { schema }), staleTime: refetchInterval })),
  });
  if (![...schemas, ...accesses].every(({ isFetched }) => isFetched)) return undefined;
  return schemas.flatMap(({ data: schema }, at) => {
    const rights = accesses[at]?.data?.access;
    return schema && rights ? { schema, rights } : [];
  });
}
