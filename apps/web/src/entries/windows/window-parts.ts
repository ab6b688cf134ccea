import { FormRights } from '@redress/access';
import type { Schema } from '@redress/model';
import { loadLinks, type LinkDefinitions } from '@redress/workflow';
import { queryOptions } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { fetchSchema } from '../../server/definitions.js';
import { callQuery, queryClient } from '../../server/queries.js';

const staleTime = 30_000;

export const linksQuery = (schema: string) =>
  queryOptions({
    queryKey: ['listActiveLinks', { schema }, 'loaded'],
    staleTime,
    queryFn: () => loadLinks(calls, schema),
  });

/** The definitions that a window runs on, for as long as it is open. */
export interface WindowParts {
  readonly schema: Schema;
  readonly definitions: LinkDefinitions;
  readonly rights: FormRights;
}

export async function fetchWindowParts(name: string): Promise<WindowParts> {
  const [schema, definitions, { access }] = await Promise.all([
    fetchSchema(name),
    queryClient.query(linksQuery(name)),
    queryClient.query({ ...callQuery('getSchemaAccess', { schema: name }), staleTime }),
  ]);
  return { schema, definitions, rights: new FormRights(access, schema) };
}
