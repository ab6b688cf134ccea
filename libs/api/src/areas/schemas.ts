import type {
  FieldEdit,
  FieldRights,
  Index,
  ListField,
  SchemaCalls,
  SchemaDefinition,
  SchemaDraft,
  SchemaPermission,
  SchemaRights,
  SchemaShape,
  SortKey,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { described, drafted, listDefinitions } from './definitions.js';
import { views } from './displays.js';
import { qualification, resolved } from './expressions.js';
import { fieldChanges, newField } from './fields.js';
import { messages } from './messages.js';
import { pageResponse } from './pages.js';
import { roles } from './roles.js';

export const sortKeys = <Ref>(field: map.Mapping<Ref, string>) =>
  map.list(map.message<SortKey<Ref>, wire.SortKey>({ field, descending: map.flag }));

const writable = <Ref>(field: map.Mapping<Ref, string>) => ({
  permissions: map.list(map.message<SchemaPermission, wire.SchemaPermission>({ group: map.int32, hidden: map.flag })),
  subadministratorGroups: map.list(map.int32),
  listFields: map.list(map.message<ListField<Ref>, wire.ListField>({ field, width: map.count, separator: map.text })),
  sort: sortKeys(field),
  indexes: map.list(map.message<Index<Ref>, wire.Index>({ fields: map.list(field), unique: map.flag })),
  views,
  history: map.flag,
});

const shape = <Condition>(condition: map.Mapping<Condition, wire.Qualification>) =>
  map.oneOf<SchemaShape<Condition>, wire.SchemaShape>({
    regular: map.message({}),
    displayOnly: map.message({}),
    system: map.message({ source: map.enumeration(wire.SystemSource) }),
    join: map.message({
      primary: map.text,
      secondary: map.text,
      outer: map.flag,
      qualification: map.optional(condition),
    }),
  });

const schema = map.message<SchemaDefinition, wire.Schema>({
  ...described,
  ...writable(map.fieldId),
  shape: shape(resolved.qualification),
  nextFieldId: map.count,
});

const draft = map.draft<SchemaDraft, wire.SchemaDraft>(wire.SchemaDraft, {
  ...drafted,
  ...writable(map.fieldRef),
  shape: shape(qualification),
});

const access = map.message<SchemaRights, wire.SchemaRights>({
  login: map.text,
  administers: map.flag,
  use: roles,
  entries: roles,
  canDelete: map.flag,
  groupItems: map.list(map.text),
  readLicence: map.flag,
  submitterLocked: map.flag,
  fields: map.list(
    map.message<FieldRights, wire.FieldRights>({ fieldId: map.count, view: roles, change: roles, create: roles }),
  ),
});

const address = { name: map.text };
const answer = { schema, messages };

export const schemaService = service<SchemaCalls, wire.SchemaServiceDefinition>(
  wire.SchemaServiceDefinition,
  'admin-server',
  {
    createSchema: {
      request: map.message({ schema: draft, fields: map.list(newField), allowReservedIds: map.option }),
      response: map.message(answer),
    },
    getSchema: { request: map.message(address), response: map.message({ ...answer, revision: map.nonEmptyText }) },
    setSchema: { request: map.update(address, draft), response: map.message(answer) },
    editSchema: {
      request: map.message({
        ...address,
        changes: draft,
        createFields: map.list(newField),
        setFields: map.list(map.message<FieldEdit, wire.FieldEdit>({ field: map.fieldRef, changes: fieldChanges })),
        deleteFields: map.list(map.fieldRef),
        deleteData: map.option,
        allowReservedIds: map.option,
        revision: map.nonEmptyText,
      }),
      response: map.message(answer),
    },
    deleteSchema: {
      request: map.message({ ...address, deleteEntries: map.option }),
      response: map.message({ messages }),
    },
    listSchemas: {
      request: map.message({ ...listDefinitions, includeHidden: map.option }),
      response: map.message({ schemas: map.list(schema), ...pageResponse }),
    },
    getSchemaAccess: {
      request: map.message({ schema: map.text, login: map.nonEmptyText }),
      response: map.message({ access, messages }),
    },
  },
);
