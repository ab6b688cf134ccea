import { quote, refusal, type MessageName, type Refusal, type ScalarValue } from '@redress/model';
import type { Advice } from './advice.js';

/** A file that can be read anywhere, and more than once. */
export interface DataFile {
  readonly name: string;
  readonly size: number;
  /** Gives fewer bytes only at the file's end. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export const dataFormats = ['csv', 'tsv', 'fixed', 'arx', 'xlsx', 'json'] as const;
export type DataFormat = (typeof dataFormats)[number];

/** What the file itself marks as more than text. A number's text has a point, and no grouping. */
export type TypedCell =
  | { readonly kind: 'number' | 'json' | 'error'; readonly text: string }
  | { readonly kind: 'value'; readonly text: string; readonly value: ScalarValue };

/** Undefined is a key that a JSON object does not have. */
export type Cell = string | TypedCell | undefined;

export const textOf = (cell: Cell): string => (typeof cell === 'object' ? cell.text : (cell ?? ''));

export const isEmpty = (cell: Cell): boolean => textOf(cell).trim() === '';

export interface Column {
  readonly name: string;
  /** Only an `.arx` file gives these two. */
  readonly fieldId?: number;
  readonly type?: string;
}

export interface Row {
  /** Where it starts, from 1. In a workbook, the row's number. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** Why it cannot be split into cells, as a sentence. */
  readonly fault?: string;
  /** The row as it stands in the file, in the formats that have one row to a line. */
  readonly source?: string;
}

export interface Table {
  readonly format: DataFormat;
  readonly columns: readonly Column[];
  readonly delimiter?: string;
  readonly encoding?: string;
  /** 0 if there is none. Unset in the formats that name their columns in another way. */
  readonly headerLine?: number;
  readonly sheet?: string;
  /** All sheets or sections that the file has. */
  readonly sheets?: readonly string[];
  /** The lines before the rows, in the formats whose rows have a `source`. */
  readonly heading?: readonly string[];
  /** The rows that are not blank, some at a time. Each call starts again at the first. */
  rows(): AsyncIterable<readonly Row[]>;
}

/** What is left unset is found from the file. */
export interface ReadOptions {
  readonly format?: DataFormat;
  readonly encoding?: string;
  readonly delimiter?: string;
  /** The line with the names of the columns; 0 if there is none. */
  readonly headerLine?: number;
  /** The widths of the columns of fixed-width text. */
  readonly widths?: readonly number[];
  /** The name of a workbook's sheet, or of a section of an `.arx` file. */
  readonly sheet?: string;
}

/** What a reader is told, so that it can find the table among whatever else the file holds. */
export interface Reading extends ReadOptions {
  readonly schemaName: string;
  /** Whether a column of this name would be imported. */
  readonly knows: (name: string) => boolean;
  readonly warn: (name: MessageName, text: string) => void;
  readonly advice: Advice;
}

/** The first two columns of a log of rejected rows. An import passes over them. */
export const logColumns = ['Rejected line', 'Rejected because'] as const;

export const isLogColumn = (name: string): boolean => logColumns.some((known) => known === name.trim());

/** `problem` is one or more sentences. */
export const fileFault = (
  { name }: { name: string },
  line: number | undefined,
  problem: string,
  kind: MessageName = 'badDataFile',
): Refusal => refusal(kind, `${quote(name)}${line === undefined ? '' : `, line ${line}`}: ${problem}`);
