import type { Described } from '@redress/model';
import {
  columnFilteringFeature,
  createFilteredRowModel,
  createSortedRowModel,
  rowSortingFeature,
  tableFeatures,
  useTable,
  type ColumnDef,
} from '@tanstack/react-table';
import { useMemo } from 'react';

interface Column<Item> {
  readonly title: string;
  readonly value: (item: Item) => string | number;
}

interface Choice {
  /** Words that must all be in some column, or in the help text. */
  readonly find: string;
  /** A column's title. The first column breaks ties. */
  readonly sortedBy: string;
  readonly descending: boolean;
  /** From 1. */
  readonly page: number;
}

const features = tableFeatures({
  columnFilteringFeature,
  rowSortingFeature,
  filteredRowModel: createFilteredRowModel(),
  sortedRowModel: createSortedRowModel(),
});

const pageSize = 100;
const collator = new Intl.Collator(undefined, { numeric: true });

const compare = (a: string | number, b: string | number) =>
  typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));

/** The page of a list of definitions that is to be shown. */
export function useDefinitionRows<Item extends Described>(
  items: readonly Item[],
  columns: readonly Column<Item>[],
  { find, sortedBy, descending, page: wanted }: Choice,
) {
  const words = find.toLowerCase().split(/\s+/);
  const matches = (item: Item) => {
    const texts = columns.map(({ value }) => value(item)).filter((value) => typeof value === 'string');
    const text = [...texts, item.helpText].join('\n').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const first = columns[0]?.title ?? sortedBy;
  const state = useMemo(
    () => ({
      columnFilters: find ? [{ id: first, value: find }] : [],
      sorting: [{ id: sortedBy, desc: descending }, ...(sortedBy === first ? [] : [{ id: first, desc: false }])],
    }),
    [find, first, sortedBy, descending],
  );

  const table = useTable({
    features,
    data: items,
    columns: columns.map(({ title, value }): ColumnDef<typeof features, Item> => ({
      id: title,
      accessorFn: value,
      sortFn: (a, b) => compare(value(a.original), value(b.original)),
      filterFn: ({ original }) => matches(original),
    })),
    state,
  });

  const { rows } = table.getRowModel();
  const pages = Math.ceil(rows.length / pageSize);
  const page = Math.max(1, Math.min(pages, wanted));
  const shown = rows.slice((page - 1) * pageSize, page * pageSize).map(({ original }) => original);
  return { shown, count: rows.length, page, pages };
}
