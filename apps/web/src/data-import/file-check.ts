import {
  importFrom,
  openSource,
  type DataImport,
  type DataSource,
  type ImportRow,
  type Mapping,
  type Table,
} from '@redress/formats/data';
import type { Schema } from '@redress/model';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { locale } from '../server/locale.js';
import { identity } from '../session/session.js';
import { advice } from './advice.js';
import { dataFileOf } from './blob-files.js';

const rowsPreviewed = 50;

type Row = ImportRow['row'];

export interface OpenedFile extends DataSource {
  /** Tells it from the same file as read with other options. */
  readonly id: number;
  readonly sample: readonly Row[];
}

export interface CheckedFile {
  readonly data: DataImport;
  readonly preview: readonly ImportRow[];
}

let lastId = 0;
const ids = new WeakMap<object, number>();

function idOf(thing: object): number {
  const id = ids.get(thing) ?? ++lastId;
  ids.set(thing, id);
  return id;
}

async function firstOf<Item>(batches: AsyncIterable<readonly Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const batch of batches) if (items.push(...batch.slice(0, rowsPreviewed)) >= rowsPreviewed) break;
  return items.slice(0, rowsPreviewed);
}

const watched = (table: Table, onRows: (count: number) => void): Table => ({
  ...table,
  async *rows() {
    let count = 0;
    for await (const rows of table.rows()) {
      onRows((count += rows.length));
      yield rows;
    }
  },
});

const local = { staleTime: 'static', gcTime: 0, structuralSharing: false, placeholderData: keepPreviousData } as const;

/**
 * Finds the file's table, and then reads all its rows as the mapping says, again whenever that changes. The names of
 * the columns in `loaded`, the mapping that the user began with, help to find the header.
 */
export function useFileCheck(file: File, schema: Schema, mapping: Mapping, loaded: Mapping) {
  const { format, encoding, delimiter, headerLine, widths, sheet, fields, onlyMapped, dateOrder, decimal, zone } =
    mapping;
  const reading = { format, encoding, delimiter, headerLine, widths, sheet, fields: loaded.fields };
  const [rowsRead, setRowsRead] = useState(0);

  const opening = useQuery({
    ...local,
    queryKey: ['openFile', idOf(file), idOf(schema), reading],
    async queryFn({ signal }): Promise<OpenedFile> {
      const source = await openSource(dataFileOf(file, signal), schema, reading, advice);
      return { ...source, id: ++lastId, sample: await firstOf(source.table.rows()) };
    },
  });
  const opened = opening.error ? undefined : opening.data;

  const values = { fields, onlyMapped, dateOrder, decimal, zone };
  const checking = useQuery({
    ...local,
    queryKey: ['checkFile', opened?.id, values],
    enabled: opened !== undefined && !opening.isFetching,
    async queryFn({ signal }): Promise<CheckedFile | null> {
      if (!opened) return null;
      let isChecking = true;
      const table = watched(opened.table, (count) => {
        signal.throwIfAborted();
        if (isChecking) setRowsRead(count);
      });
      const data = await importFrom({ ...opened, table }, schema, values, {
        user: identity().user.login,
        locale: locale(),
      });
      isChecking = false;
      return { data, preview: await firstOf(data.rows()) };
    },
  });

  const isBusy = opening.isFetching || checking.isFetching;
  const error = isBusy ? null : (opening.error ?? checking.error);
  return {
    opened,
    checked: (opened && !error && checking.data) || undefined,
    isBusy,
    error,
    rowsRead: opening.isFetching ? 0 : rowsRead,
  };
}

export type FileCheck = ReturnType<typeof useFileCheck>;
