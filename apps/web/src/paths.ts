import { pathSegment as segment } from '@redress/client/web';
import { useParams } from 'wouter';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A `:name` of the route that is shown. Empty if it has none. */
export function usePathPart(name: string): string {
  return decoded(useParams()[name] ?? '');
}

type Query = Readonly<Record<string, string | undefined>>;

function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}

/** The kinds of definition, as the Administrator Tool's paths name them. */
export type AdminArea =
  | 'schemas'
  | 'filters'
  | 'escalations'
  | 'active-links'
  | 'guides'
  | 'menus'
  | 'calendars'
  | 'extensions'
  | 'peers'
  | 'mappings'
  | 'translations';

export const paths = {
  home: '/',
  inbox: '/inbox',
  search: (text?: string) => withQuery('/search', { q: text }),
  preferences: '/preferences',
  extensions: '/extensions',
  macros: '/macros',
  newMacro: '/new-macro',
  macro: (name: string, query?: Query) => withQuery(`/macros/${segment(name)}`, query),
  /** `q` is a qualification. */
  list: (schema: string, query?: Query) => withQuery(`/schemas/${segment(schema)}`, query),
  report: (schema: string, query?: Query) => withQuery(`/schemas/${segment(schema)}/report`, query),
  submit: (schema: string, query?: Query) => withQuery(`/schemas/${segment(schema)}/new`, query),
  entry: (schema: string, id: string, query?: Query) =>
    withQuery(`/schemas/${segment(schema)}/entries/${segment(id)}`, query),
  dataImport: (query?: Query) => withQuery('/import', query),
  admin: (page: string, query?: Query) => withQuery(`/admin/${page}`, query),
  definition: (area: AdminArea, name: string, query?: Query) => withQuery(`/admin/${area}/${segment(name)}`, query),
  newDefinition: (area: AdminArea, query?: Query) => withQuery(`/admin/new/${area}`, query),
};

/** A download, by way of the session's cookie. */
export const attachmentUrl = (schema: string, entryId: string, fieldId: number): string =>
  `/api/arsys/v1/entry/${encodeURIComponent(schema)}/${encodeURIComponent(entryId)}/attach/${fieldId}`;
