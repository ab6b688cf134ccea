// A browser loads this part of the lib too, as `@redress/formats/data`.
export type { Advice } from './advice.js';
export { importFrom, openImport, openSource } from './importing/data-import.js';
export type { DataImport, DataSource, Importer, ImportRow } from './importing/data-import.js';
export { readMapping, writeMapping, type Mapping } from './importing/mapping.js';
export { causeOf, mergeFor, sendImport, Tally } from './importing/send-import.js';
export { columnTemplate, templatesFor } from './importing/targets.js';
export { OpenQuestion, type Question } from './questions.js';
export { decodeText } from './reading/text-file.js';
export { isLogColumn, textOf, type DataFile, type DataFormat, type Table } from './table.js';
export { openExport, type ExportFormat, type ExportRow } from './writing/data-export.js';
export { rejectLog, type Rejection } from './writing/reject-log.js';
export type { Sink, TableWriter } from './writing/table-writer.js';
export { delimitedLines } from './writing/text-formats.js';
export { writeEntries, type ExportJob } from './writing/write-entries.js';

/** The code for ZIP is large, and seldom needed. */
export const loadArchive = () => import('./writing/archive.js');
