import { setImmediate as nextTurn } from 'node:timers/promises';
import { requireAccess, type SchemaAccess } from '@redress/access';
import {
  bySeverity,
  isBuiltIn,
  quote,
  Refusal,
  refusal,
  type BulkRow,
  type Catalog,
  type InputValue,
  type MergedRow,
  type MergeEntries,
  type MergeEntry,
  type Schema,
  type StoredEntry,
} from '@redress/model';
import { insertEntries, moveIdsPast, type EntryWrite } from '@redress/store';
import { planFor, type Change } from '@redress/workflow';
import { complete } from './call-runner.js';
import { EntryCall } from './entry-call.js';
import { merge } from './merging.js';
import { writeOf } from './saving.js';

const rowsPerStatement = 250;

/** The single merge that a row stands for. */
export function mergeOf({ fields, rows, ...rules }: MergeEntries, row: BulkRow): MergeEntry {
  if (row.length !== fields.length) {
    const text = `A row for schema ${quote(rules.schema)} has ${row.length} cells for ${fields.length} fields.`;
    throw refusal('badRequest', text, { schema: rules.schema });
  }
  const values = new Map<string, InputValue>();
  for (const [at, cell] of row.entries()) if (cell !== undefined) values.set(String(fields[at]), cell);
  return { ...rules, values };
}

/** A menu that limits a field's values, and may offer those of the rows just before. */
function hasMenuOfOwnEntries(catalog: Catalog, schema: Schema): boolean {
  return schema.storedFields.some(({ type }) => {
    if (type.kind !== 'character' || type.pattern !== '$MENU$' || type.menu === undefined) return false;
    const source = catalog.named('menu').find(type.menu)?.source;
    if (source?.kind !== 'query') return source?.kind === 'sql';
    const queried = catalog.findSchema(source.schema);
    return queried === schema || !queried?.isRegular;
  });
}

/** Whether a merge there does nothing but check and write its own entry. */
export function takesGroups(catalog: Catalog, schema: Schema, rules: MergeEntries): boolean {
  if (!schema.isRegular || isBuiltIn(schema)) return false;
  if (!rules.skipPatterns && hasMenuOfOwnEntries(catalog, schema)) return false;
  return rules.skipFilters === true || planFor(catalog, schema, 'merge').workflow.length === 0;
}

/** Takes one row through all the steps of a merge, but keeps its write for later. */
class DeferredCall extends EntryCall {
  deferred: EntryWrite | undefined;

  /** The id was free a moment ago. If it no longer is, the database refuses the group. */
  override lock(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  protected override async save(change: Change): Promise<StoredEntry> {
    this.deferred = await writeOf(change);
    return { id: change.entryId ?? '', version: 1, values: change.sent };
  }
}

interface Checked {
  readonly write?: EntryWrite;
  readonly messages: MergedRow['messages'];
}

async function check(
  { caller, work, outside }: EntryCall,
  access: SchemaAccess,
  request: MergeEntries,
  row: BulkRow,
): Promise<Checked> {
  const call = new DeferredCall(caller, work, outside);
  try {
    await complete(call, () => merge(call, access, mergeOf(request, row)));
    return { write: call.deferred, messages: bySeverity(call.run.messages) };
  } catch (thrown) {
    if (thrown instanceof Refusal) return { messages: thrown.messages };
    throw thrown;
  }
}

/**
 * Merges rows that all make new entries, in one transaction. It fails as a whole if the database refuses any of them,
 * and gives undefined if the schema has meanwhile come to need a merge for each row.
 */
export async function mergeGroup(
  call: EntryCall,
  request: MergeEntries,
  rows: readonly BulkRow[],
): Promise<MergedRow[] | undefined> {
  const { work, catalog, caller } = call;
  const access = requireAccess(caller.principal, catalog.schema(request.schema));
  const { schema } = access;
  if (!takesGroups(catalog, schema, request)) return undefined;
  work.begin();
  await work.confirm();

  // The database writes one part while the next is checked.
  const checked: Checked[] = [];
  const parts: Promise<string[]>[] = [];
  try {
    for (let start = 0; start < rows.length; start += rowsPerStatement) {
      for (const row of rows.slice(start, start + rowsPerStatement)) {
        checked.push(await check(call, access, request, row));
      }
      await parts.at(-1);
      const part = insertEntries(
        work,
        schema,
        checked.slice(start).flatMap(({ write }) => write ?? []),
      );
      parts.push(part);
      await Promise.race([part, nextTurn()]);
    }
  } finally {
    await Promise.allSettled(parts);
  }

  const ids = (await Promise.all(parts)).flat().values();
  await moveIdsPast(work, schema, ...checked.flatMap(({ write }) => write?.entryId ?? []));
  return checked.map(({ write, messages }) =>
    write ? { result: 'created', entryId: ids.next().value, messages } : { result: 'rejected', messages },
  );
}
