import type { FormRights } from '@redress/access';
import { coreFields, isPassword, type Field, type Schema, type SortKey } from '@redress/model';
import { useMemo, useReducer } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { usePageQuery } from '../ui/page-query.js';
import { defaultColumns, isListable } from './columns.js';
import {
  columnsIn,
  criteriaIn,
  criteriaText,
  noCriteria,
  queryOf,
  readCriteria,
  sortIn,
  sortText,
  type Criteria,
  type Reading,
} from './criteria.js';
import { lastColumns, rememberColumns } from './remembered.js';
import { addressOf, searchNamed, type SavedSearch } from './saved-searches.js';
import { heaviestFirst, isWeighed, weightColumn, withoutWeight } from './weight.js';

interface Shown {
  readonly criteria: Criteria;
  readonly columns: readonly number[];
  readonly sort: readonly SortKey[];
}

export interface ListState extends Shown, Reading {
  readonly schema: Schema;
  readonly rights: FormRights;
  /** The fields that this user can test, and those of them that can be columns. */
  readonly searchable: readonly Field[];
  readonly listable: readonly Field[];
  /** Set for a full-text search: its order unless `sort` has one, which can then have the weight too. */
  readonly orderByWeight: readonly SortKey[] | undefined;
  readonly saved: SavedSearch | undefined;
  /** It is no longer as it was saved. */
  readonly edited: boolean;
  /** The URL names a saved search that the user does not have, and says nothing else. */
  readonly lost: string | undefined;
  /** Goes to the URL of the changed list. No columns means the usual ones. */
  readonly change: (changes: Partial<Shown>) => void;
}

function savedCriteria(schema: Schema, searchable: readonly Field[], { typed, query }: SavedSearch): Criteria {
  const asTyped = criteriaIn(new URLSearchParams(typed));
  const stillFits = readCriteria(schema, searchable, asTyped).qualification === query;
  return stillFits ? asTyped : { ...noCriteria, text: query };
}

/** What the URL says to list. A URL that names a saved search and nothing else means that search as it is stored. */
export function useListState(rights: FormRights, searches: readonly SavedSearch[]): ListState {
  const { schema } = rights;
  const [query, [, navigate]] = [usePageQuery().params, useLocation()];
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const searchable = useMemo(
    () =>
      schema.storedFields.filter((it) => rights.canSearch(it) && !isPassword(it) && it.id !== coreFields.statusHistory),
    [schema, rights],
  );
  const listable = searchable.filter(isListable);
  const isListed = (id: number) => listable.some((field) => field.id === id);
  const firstFilled = (...choices: (readonly number[])[]) =>
    choices.map((ids) => ids.filter(isListed)).find((ids) => ids.length > 0) ?? [coreFields.entryId];
  const allowed = (sort: readonly SortKey[]) =>
    sort.filter(({ field }) => isListed(field) || field === weightColumn.id);

  const saved = searchNamed(searches, schema.name, query);
  const usual = defaultColumns(schema, listable);
  const stored: Shown = {
    criteria: saved ? savedCriteria(schema, searchable, saved) : noCriteria,
    columns: firstFilled(saved?.columns ?? [], lastColumns(schema.name), usual),
    sort: allowed(saved?.sort ?? []),
  };
  const spelledOut = [...query.keys()].some((name) => /^(q$|sort$|columns$|is\.|in\.)/.test(name));
  const shown: Shown = spelledOut
    ? {
        criteria: criteriaIn(query),
        columns: firstFilled(columnsIn(query.get('columns')), stored.columns),
        sort: allowed(sortIn(query.get('sort'))),
      }
    : stored;
  const keyOf = ({ criteria, columns, sort }: Shown) => JSON.stringify([criteriaText(criteria), columns, sort]);

  function change(changes: Partial<Shown>) {
    const next = { ...shown, ...changes, columns: firstFilled(changes.columns ?? shown.columns, usual) };
    if (changes.columns && !saved) rememberColumns(schema.name, changes.columns);
    const columns = saved || next.columns.join() !== usual.join() ? next.columns.join() : undefined;
    const spelled =
      saved && keyOf(next) === keyOf(stored) ? {} : { ...queryOf(next.criteria), sort: sortText(next.sort), columns };
    const isNewSearch = criteriaText(next.criteria) !== criteriaText(shown.criteria);
    navigate(paths.list(schema.name, { ...(saved && addressOf(saved)), ...spelled }), { replace: !isNewSearch });
    // Forgetting the remembered columns can leave the URL as it was.
    redraw();
  }

  const reading = readCriteria(schema, searchable, shown.criteria);
  const weighed = isWeighed(schema, reading.qualification);
  return {
    ...{ schema, rights, searchable, listable, saved, change },
    ...shown,
    ...reading,
    sort: weighed ? shown.sort : withoutWeight(shown.sort),
    orderByWeight: weighed ? [heaviestFirst, ...allowed(schema.definition.sort)] : undefined,
    edited: saved !== undefined && keyOf(shown) !== keyOf(stored),
    lost: saved || spelledOut ? undefined : (query.get('saved') ?? undefined),
  };
}
