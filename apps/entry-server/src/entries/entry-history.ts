import type { SchemaAccess } from '@redress/access';
import { labelled } from '@redress/language';
import {
  badPageToken,
  coreFields,
  isPassword,
  pageSizeOf,
  type GetHistory,
  type Revision,
  type StoredEntry,
} from '@redress/model';
import { readHistory, type Work } from '@redress/store';
import { EntryView } from './entry-view.js';

/** The changes to those fields of an entry that the caller may read now. */
export async function historyOf(work: Work, access: SchemaAccess, stored: StoredEntry, request: GetHistory) {
  const { schema } = access;
  const roles = access.rolesOn(stored.values);
  const limit = pageSizeOf(request.pageSize, 100);
  if (request.pageToken && !/^\d{1,9}$/.test(request.pageToken)) throw badPageToken();

  const all = request.fields.length === 0;
  const view = new EntryView(access, { fields: all ? 'all' : request.fields });
  view.show(stored, roles);
  const fields = view.fields.filter((field) => access.reads(field, roles));
  // The history of a password says when it changed, and no more.
  if (all && access.administers) fields.push(...schema.storedFields.filter(isPassword));

  const found = await readHistory(work, schema, stored.id, {
    fields,
    afterVersion: Number(request.pageToken ?? 0),
    limit: limit + 1,
  });
  const showsUser = access.reads(schema.field(coreFields.lastModifiedBy), roles);
  const revisions = found.slice(0, limit).map((revision): Revision => ({
    ...revision,
    user: showsUser || revision.user === access.principal.login ? revision.user : '',
    changes: revision.changes.map(({ before, after, setBy, ...change }) => {
      const field = schema.field(change.fieldId);
      const shown = { ...change, before: labelled(schema, field, before), after: labelled(schema, field, after) };
      return access.administers ? { ...shown, setBy } : shown;
    }),
  }));
  const nextPageToken = found.length > limit ? String(revisions.at(-1)?.version) : undefined;
  return { revisions, nextPageToken, messages: view.warnings };
}
