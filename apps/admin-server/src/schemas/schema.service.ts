import { accessOf, requireAccess, schemaRights, type SchemaAccess } from '@redress/access';
import { services } from '@redress/api';
import { quote, warning, type Message, type SchemaCalls, type SchemaDefinition } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { listPage } from '../definitions/lifecycle.js';
import { rightsOfOther } from './rights-of-others.js';
import { editSchema, revisionOf } from './schema-edits.js';
import { createSchema, deleteSchema, setSchema } from './schemas.js';

export function permissionsHidden({ administers, schema }: SchemaAccess): Message[] {
  const text = `Permissions are left out, since only administrators of schema ${quote(schema.name)} may see them.`;
  return administers ? [] : [warning('permissionsHidden', text, { schema: schema.name })];
}

export const shown = ({ administers, schema: { definition } }: SchemaAccess): SchemaDefinition =>
  administers ? definition : { ...definition, permissions: [], subadministratorGroups: [], retained: [] };

@Serves(services.SchemaService)
export class SchemaService implements SchemaCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
  ) {}

  createSchema: SchemaCalls['createSchema'] = (context, request) =>
    this.editor.edit(context, {}, (edit) => ({ schema: createSchema(edit, request) }));

  getSchema: SchemaCalls['getSchema'] = async (context, { name }) => {
    const { principal, catalog } = await this.store.callers.identify(context);
    const access = requireAccess(principal, catalog.schema(name));
    const revision = access.administers ? revisionOf(access.schema) : undefined;
    return { schema: shown(access), revision, messages: permissionsHidden(access) };
  };

  getSchemaAccess: SchemaCalls['getSchemaAccess'] = (context, { schema: name, login }) =>
    this.store.callers.serve(context, 'calls', async (caller, work) => {
      const { principal, catalog } = caller;
      const schema = catalog.schema(name);
      const own = requireAccess(principal, schema);
      const access =
        login && login !== principal.login
          ? await rightsOfOther(caller, work, schema, login)
          : schemaRights(own, catalog.settings);
      return { access, messages: [] };
    });

  setSchema: SchemaCalls['setSchema'] = (context, { name, changes }) =>
    this.editor.edit(context, {}, (edit) => ({ schema: setSchema(edit, name, changes) }));

  editSchema: SchemaCalls['editSchema'] = (context, request) =>
    this.editor.edit(context, { discardDeletedFields: request.deleteData }, (edit) => ({
      schema: editSchema(edit, request),
    }));

  deleteSchema: SchemaCalls['deleteSchema'] = (context, { name, deleteEntries }) =>
    this.editor.edit(context, { discardData: deleteEntries }, (edit) => {
      deleteSchema(edit, name);
      return {};
    });

  listSchemas: SchemaCalls['listSchemas'] = async (context, request) => {
    const { principal, catalog } = await this.store.callers.identify(context);
    const offered = catalog.schemas
      .all()
      .map((schema) => accessOf(principal, schema))
      .filter((access) => (request.includeHidden ? access.usable : access.visible));
    const { items, nextPageToken } = listPage(offered.map(shown), request);
    return { schemas: items, nextPageToken, messages: [] };
  };
}
