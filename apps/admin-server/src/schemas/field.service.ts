import { requireAccess, type SchemaAccess } from '@redress/access';
import { services } from '@redress/api';
import type { CallContext, Field, FieldCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { listPage } from '../definitions/lifecycle.js';
import { warnOfFieldUse } from '../definitions/references.js';
import { permissionsHidden } from './schema.service.js';
import { changeFields } from './schemas.js';

export const shown = ({ administers }: SchemaAccess, field: Field): Field =>
  administers ? field : { ...field, permissions: [], retained: [] };

@Serves(services.FieldService)
export class FieldService implements FieldCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
  ) {}

  createField: FieldCalls['createField'] = (context, request) =>
    this.editor.edit(context, {}, (edit) =>
      changeFields(edit, request.schema, (fields) => ({
        field: fields.create(request.field, request.allowReservedId),
      })),
    );

  getField: FieldCalls['getField'] = async (context, request) => {
    const access = await this.#accessTo(context, request.schema);
    return { field: shown(access, access.schema.field(request.field)), messages: permissionsHidden(access) };
  };

  setField: FieldCalls['setField'] = (context, request) =>
    this.editor.edit(context, {}, (edit) =>
      changeFields(edit, request.schema, (fields, schema) => ({
        field: fields.set(schema.field(request.field), request.changes),
      })),
    );

  deleteField: FieldCalls['deleteField'] = (context, request) =>
    this.editor.edit(context, { discardData: request.deleteData }, (edit) =>
      changeFields(edit, request.schema, (fields, schema) => {
        const field = schema.field(request.field);
        fields.delete(field);
        warnOfFieldUse(edit, schema, field);
        return {};
      }),
    );

  listFields: FieldCalls['listFields'] = async (context, request) => {
    const access = await this.#accessTo(context, request.schema);
    const { items, nextPageToken } = listPage(access.schema.fields, request, ({ id }) => String(id).padStart(10, '0'));
    return { fields: items.map((field) => shown(access, field)), nextPageToken, messages: [] };
  };

  async #accessTo(context: CallContext, schema: string): Promise<SchemaAccess> {
    const { principal, catalog } = await this.store.callers.identify(context);
    return requireAccess(principal, catalog.schema(schema));
  }
}
