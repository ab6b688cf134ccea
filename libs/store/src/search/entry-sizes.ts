import { valueTypeOf, type Field, type StoredEntry } from '@redress/model';
import type { Cells } from '../entries/selection.js';
import { isDiary } from '../tables/schema-tables.js';

// About how much of a page an entry takes up. Only text can be of any size.

const cellBytes = 8;
const diaryItemBytes = 64;
const bytesPerCharacter = 4;

const isText = (field: Field) => valueTypeOf(field) === 'character';

/** The most that the fields' definitions allow. */
export function mostBytes(fields: readonly Field[]): number {
  return fields.reduce((sum, field) => {
    const length = field.type.kind === 'character' ? (field.type.maxLength ?? 0) : 0;
    const textBytes = length > 0 ? length * bytesPerCharacter : Infinity;
    return sum + cellBytes + (isText(field) || isDiary(field) ? textBytes : 0);
  }, 0);
}

/** PostgreSQL knows the length of a long text without reading it. */
export function bytesSql(fields: readonly Field[], cells: Cells): string {
  const lengths = [
    ...fields.filter(isText).map((field) => `octet_length(${cells.column(field)})`),
    ...fields
      .filter(isDiary)
      .map((it) => `(SELECT sum(octet_length(d.text) + ${diaryItemBytes}) ${cells.diaryRows(it)})`),
  ];
  return [`${fields.length * cellBytes}::bigint`, ...lengths.map((length) => `coalesce(${length}, 0)`)].join(' + ');
}

export function bytesOf({ values }: StoredEntry): number {
  let bytes = values.size * cellBytes;
  for (const value of values.values()) {
    if (value?.type === 'character') bytes += value.value.length;
    if (value?.type === 'diary') for (const { text } of value.items) bytes += text.length + diaryItemBytes;
  }
  return bytes;
}
