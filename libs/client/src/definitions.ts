import type { EditSchema, FieldDraft, FieldRef, NewField, Outcome, SchemaDraft, Settings } from '@redress/model';
import { allPages } from './pages.js';
import { secondsOf } from './plain-values.js';
import type { ClientCalls } from './session.js';

export interface Changed {
  /** Only those changed in or after this second. A number is seconds since 1970, as `modifiedTime` is. */
  readonly changedSince?: Date | number;
}

export const since = ({ changedSince }: Changed) =>
  changedSince instanceof Date ? secondsOf(changedSince) : changedSince;

/** The definition under `key` in a response, with the response's messages. */
export async function the<Key extends string, Response extends Outcome & Record<Key, object>>(
  key: Key,
  answer: Promise<Response>,
): Promise<Response[Key] & Outcome> {
  const response = await answer;
  return { ...response[key], messages: response.messages };
}

export interface NewSchema extends SchemaDraft {
  readonly name: string;
  /** Fields to add to the core fields. One with the id of a core field changes that field. */
  readonly fields?: readonly NewField[];
}

export const schemasOn = (calls: ClientCalls) => ({
  create: ({ fields = [], ...schema }: NewSchema, options: { allowReservedIds?: boolean } = {}) =>
    the('schema', calls.createSchema({ ...options, schema, fields })),
  get: (name: string) => the('schema', calls.getSchema({ name })),
  /** What the caller, or the user `login`, may do with it. */
  access: (schema: string, { login }: { login?: string } = {}) =>
    the('access', calls.getSchemaAccess({ schema, login })),
  set: (name: string, changes: SchemaDraft) => the('schema', calls.setSchema({ name, changes })),
  /** Changes it and any of its fields, all or nothing. `calls.getSchema` gives the `revision`. */
  edit: (name: string, edit: Partial<Omit<EditSchema, 'name'>>) =>
    the('schema', calls.editSchema({ changes: {}, createFields: [], setFields: [], deleteFields: [], ...edit, name })),
  delete: (name: string, options: { deleteEntries?: boolean } = {}) => calls.deleteSchema({ ...options, name }),
  list: (options: Changed & { includeHidden?: boolean } = {}) =>
    allPages(
      (pageToken) => calls.listSchemas({ ...options, changedSince: since(options), pageToken }),
      (page) => page.schemas,
    ),
});

export const fieldsOn = (calls: ClientCalls) => ({
  create: (schema: string, field: NewField, options: { allowReservedId?: boolean } = {}) =>
    the('field', calls.createField({ ...options, schema, field })),
  get: (schema: string, field: FieldRef) => the('field', calls.getField({ schema, field })),
  set: (schema: string, field: FieldRef, changes: FieldDraft) =>
    the('field', calls.setField({ schema, field, changes })),
  delete: (schema: string, field: FieldRef, options: { deleteData?: boolean } = {}) =>
    calls.deleteField({ ...options, schema, field }),
  list: (schema: string, options: Changed = {}) =>
    allPages(
      (pageToken) => calls.listFields({ ...options, schema, changedSince: since(options), pageToken }),
      (page) => page.fields,
    ),
});

export const settingsOn = (calls: ClientCalls) => ({
  get: () => the('settings', calls.getSettings({})),
  set: (changes: Partial<Settings>) => the('settings', calls.setSettings({ changes })),
});
