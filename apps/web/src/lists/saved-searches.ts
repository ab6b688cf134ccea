import { allPages } from '@redress/client/web';
import type { SavedItem, SortKey } from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { paths } from '../paths.js';
import { calls } from '../server/calls.js';
import { identity } from '../session/session.js';

export interface SearchContent {
  /** A qualification. */
  readonly query: string;
  readonly columns: readonly number[];
  readonly sort: readonly SortKey[];
  /** The words, examples and filters that gave `query`, as the query of a URL. */
  readonly typed?: string;
}

export interface SavedSearch extends SearchContent, Pick<SavedItem, 'name' | 'owner' | 'groups' | 'version'> {
  readonly schema: string;
}

const isRecord = (given: unknown): given is Record<string, unknown> => typeof given === 'object' && given !== null;
const itemsOf = (given: unknown): unknown[] => (Array.isArray(given) ? given : []);
const idsOf = (given: unknown): number[] => (/^\d+$/.test(String(given)) ? [Number(given)] : []);

function parsed(content: string): unknown {
  try {
    return JSON.parse(content);
  } catch {
    return undefined;
  }
}

/** Any client can save a search. What is not JSON is taken as a qualification, and parts of other shapes are left out. */
function contentOf(content: string): SearchContent {
  const json = parsed(content);
  if (!isRecord(json)) return { query: content, columns: [], sort: [] };
  return {
    query: typeof json.query === 'string' ? json.query : '',
    columns: itemsOf(json.columns).flatMap(idsOf),
    sort: itemsOf(json.sort)
      .filter(isRecord)
      .flatMap((key) => idsOf(key.field).map((field) => ({ field, descending: key.descending === true }))),
    typed: typeof json.typed === 'string' ? json.typed : undefined,
  };
}

/** The user's own and those shared with them, by name. */
export const useSavedSearches = () =>
  useQuery({
    queryKey: ['listSavedItems', { kind: 'search' }, 'read'],
    staleTime: 30_000,
    queryFn: async ({ signal }): Promise<SavedSearch[]> => {
      const page = (pageToken?: string) => calls.listSavedItems({ kind: 'search', pageToken }, { signal });
      return (await allPages(page, ({ items }) => items)).flatMap(
        ({ schema, name, owner, groups, version, content }) =>
          schema === undefined ? [] : { schema, name, owner, groups, version, ...contentOf(content) },
      );
    },
  });

export const isOwn = ({ owner }: SavedSearch): boolean => owner === identity().user.login;

/** The search that a URL names. Without an owner, the user's own comes before another's. */
export function searchNamed(searches: readonly SavedSearch[], schema: string, query: URLSearchParams) {
  const named = searches.filter((it) => it.schema === schema && it.name === query.get('saved'));
  return named.find(({ owner }) => owner === query.get('owner')) ?? named.find(isOwn) ?? named[0];
}

export const addressOf = (search: SavedSearch) => ({
  saved: search.name,
  owner: isOwn(search) ? undefined : search.owner,
});

export const pathOf = (search: SavedSearch): string => paths.list(search.schema, addressOf(search));
