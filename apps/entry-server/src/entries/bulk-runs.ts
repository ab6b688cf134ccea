import { coreFields, textFault, textIn, type BulkRow, type Field, type MergeEntries } from '@redress/model';

/** Rows that follow each other in a call. */
export interface Run {
  readonly rows: BulkRow[];
  /** Rows that are `alone` need a merge of their own each. The others make new entries, under given or next ids. */
  readonly kind: 'givenIds' | 'nextIds' | 'alone';
}

const idCellOf = ({ mode }: MergeEntries, fields: readonly Field[]) => {
  const at = mode === 'alwaysNewId' ? -1 : fields.findIndex(({ id }) => id === coreFields.entryId);
  return (row: BulkRow) => (at < 0 ? undefined : row[at]);
};

export function idsGiven(request: MergeEntries, fields: readonly Field[]): string[] {
  const idCell = idCellOf(request, fields);
  return request.rows.flatMap((row) => {
    const cell = idCell(row);
    return cell?.type === 'character' && !textFault(cell.value) ? cell.value : [];
  });
}

/**
 * Splits a call's rows into runs. Given and next ids never share one, since a given id moves the sequence for the rows
 * after it.
 */
export function runsOf(request: MergeEntries, fields: readonly Field[], takenIds: readonly string[]): Run[] {
  const idCell = idCellOf(request, fields);
  const taken = new Set(takenIds);

  function kindOf(row: BulkRow): Run['kind'] {
    const cell = idCell(row);
    if (cell && cell.type !== 'character') return 'alone';
    const id = textIn(cell);
    if (id && taken.has(id)) return 'alone';
    if (id) taken.add(id);
    if (row.some((value) => value?.type === 'attachment')) return 'alone';
    return id ? 'givenIds' : 'nextIds';
  }

  const runs: Run[] = [];
  for (const row of request.rows) {
    const kind = kindOf(row);
    const last = runs.at(-1);
    if (last?.kind === kind) last.rows.push(row);
    else runs.push({ kind, rows: [row] });
  }
  return runs;
}
