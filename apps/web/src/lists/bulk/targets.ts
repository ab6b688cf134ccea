import type { FormRights } from '@redress/access';
import { allPages } from '@redress/client/web';
import { coreFields, isStored, limits, type Field } from '@redress/model';
import { calls } from '../../server/calls.js';
import type { Selection } from '../selection.js';

/** The entries that something is to be done to. */
export interface Targets {
  readonly rights: FormRights;
  readonly qualification: string;
  readonly selection: Selection;
  /** As the list last showed it. */
  readonly count: number;
}

/** The fields that the user can change on some entries at least. */
export function changeableFields({ schema, rights }: FormRights): Field[] {
  const ids = new Set(rights.fields.filter(({ change }) => change.length > 0).map(({ fieldId }) => fieldId));
  return schema.fields.filter((field) => ids.has(field.id) && isStored(field) && field.option !== 'system');
}

/** All the ids are read before the first write, so an entry that a write moves in the list is not met again. */
export async function snapshotOf(
  { rights, qualification, selection }: Targets,
  signal?: AbortSignal,
): Promise<string[]> {
  if (!selection.all) return [...selection.ids];
  const request = {
    schema: rights.schema.name,
    qualification,
    sort: [{ field: coreFields.entryId, descending: false }],
    projection: { fields: [coreFields.entryId] },
    pageSize: limits.pageSize,
  };
  // A stream would be cut short by the setting maxEntriesPerList.
  async function page(pageToken?: string) {
    const { entries, ...rest } = await calls.listEntries({ ...request, pageToken }, { signal });
    return { ...rest, ids: entries.map(({ id }) => id) };
  }
  return (await allPages(page, ({ ids }) => ids)).filter((id) => !selection.ids.has(id));
}

/** A search that finds just the targets. */
export function qualificationOf({ qualification, selection: { all, ids } }: Targets): string {
  const named = Array.from(ids, (id) => `'${coreFields.entryId}' = "${id.replaceAll('"', '""')}"`).join(' OR ');
  if (!all) return named;
  if (ids.size === 0) return qualification;
  return qualification ? `(${qualification}) AND NOT (${named})` : `NOT (${named})`;
}
