export { openImport, type DataImport, type Importer, type ImportRow } from './importing/data-import.js';
export { readMapping, writeMapping, type Mapping } from './importing/mapping.js';
export type { DataFile, DataFormat } from './table.js';
export { openExport, type ExportFormat, type ExportRow } from './writing/data-export.js';
export { rejectLog, type Rejection } from './writing/reject-log.js';
export type { Sink, TableWriter } from './writing/table-writer.js';
