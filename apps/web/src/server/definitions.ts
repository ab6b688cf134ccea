import { allPages } from '@redress/client/web';
import { Schema } from '@redress/model';
import { queryOptions, useQuery } from '@tanstack/react-query';
import { calls } from './calls.js';
import { queryClient, useCall } from './queries.js';

/** Definitions change seldom, and a page that changes one calls `refresh()`. */
const staleTime = 30_000;

export const schemasQuery = (includeHidden = false) =>
  queryOptions({
    queryKey: ['listSchemas', { includeHidden }, 'all'],
    staleTime,
    queryFn: async ({ signal }) => {
      const page = (pageToken?: string) => calls.listSchemas({ includeHidden, pageToken }, { signal });
      return (await allPages(page, ({ schemas }) => schemas)).toSorted((a, b) => a.name.localeCompare(b.name));
    },
  });

/** The schemas that the user is offered, by name. */
export const useSchemas = (includeHidden = false) => useQuery(schemasQuery(includeHidden));

export const schemaQuery = (name: string) =>
  queryOptions({
    queryKey: ['getSchema', { name }, 'withFields'],
    staleTime,
    queryFn: async ({ signal }) => {
      const page = (pageToken?: string) => calls.listFields({ schema: name, pageToken }, { signal });
      const [{ schema }, fields] = await Promise.all([
        calls.getSchema({ name }, { signal }),
        allPages(page, ({ fields }) => fields),
      ]);
      return new Schema(0, schema, fields);
    },
    // What is derived from a schema stays good for as long as the schema is the same.
    structuralSharing: (before, after) => (JSON.stringify(before) === JSON.stringify(after) ? before : after),
  });

/** A schema with its fields. Nothing is fetched for an empty name. */
export const useSchema = (name: string) => useQuery({ ...schemaQuery(name), enabled: name !== '' });

export const fetchSchema = (name: string): Promise<Schema> => queryClient.query(schemaQuery(name));

export const useGroups = () => useCall('listGroups', {}, { staleTime });
