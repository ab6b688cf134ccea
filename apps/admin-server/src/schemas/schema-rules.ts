import {
  builtInSchemas,
  error,
  isBuiltIn,
  isPassword,
  isStored,
  limits,
  quote,
  reservedFields,
  valueTypeOf,
  type Field,
  type Group,
  type Message,
  type MessageName,
  type Schema,
} from '@redress/model';
import { ownSchema } from '@redress/workflow';
import { repeated } from '../definitions/names.js';

const reporter = (schema: Schema, messages: Message[]) => (name: MessageName, text: string) =>
  messages.push(error(name, `Schema ${quote(schema.name)} ${text}.`, { schema: schema.name }));

const isIndexable = (field: Field) =>
  isStored(field) && !isPassword(field) && !['diary', 'statusHistory', 'attachment'].includes(valueTypeOf(field) ?? '');

export function schemaFaults(schema: Schema): Message[] {
  const faults: Message[] = [];
  const report = reporter(schema, faults);
  const { indexes, listFields, sort, views, subadministratorGroups } = schema.definition;

  if (schema.name === ownSchema || schema.name === '*') report('badDefinition', 'has a name that workflow reserves');
  if (schema.storedFields.length > limits.storedFields) {
    report('pastLimit', `would have ${schema.storedFields.length} stored fields; the limit is ${limits.storedFields}`);
  }
  for (const field of schema.fields) {
    if (schema.find(field.name) !== field && /^\d+$/.test(field.name)) {
      report('fieldNameTaken', `cannot have a field named ${quote(field.name)}, which is the id of another field`);
    }
  }
  const used = [...indexes.flatMap(({ fields }) => fields), ...[...listFields, ...sort].map(({ field }) => field)];
  for (const id of new Set(used))
    if (!schema.find(id)) report('noSuchField', `has no field ${id} to index, list or sort by`);

  if (!schema.isRegular && indexes.length > 0) report('badDefinition', 'has no entries of its own to index');
  for (const { fields } of indexes) {
    if (fields.length === 0 || fields.length > limits.indexFields || repeated(fields).length > 0) {
      report('badDefinition', `has an index that does not consist of 1 to ${limits.indexFields} different fields`);
    }
    for (const field of fields.flatMap((id) => schema.find(id) ?? [])) {
      if (!isIndexable(field))
        report('badDefinition', `cannot index field ${quote(field.name)}, which has no plain stored value`);
    }
  }
  if (repeated(indexes.map(({ fields, unique }) => `${fields.join()} ${String(unique)}`)).length > 0) {
    report('badDefinition', 'has the same index twice');
  }
  if (listFields.some(({ width }) => !Number.isInteger(width) || width < 0 || width > limits.pageSize)) {
    report('badDefinition', 'has a list field whose width is out of range');
  }
  for (const id of repeated(views.map((view) => view.id))) report('badDefinition', `has two views with the id ${id}`);

  if (isBuiltIn(schema)) {
    const isUser = schema.id === builtInSchemas.user;
    const key = isUser ? reservedFields.loginName : reservedFields.groupName;
    if (!indexes.some(({ fields, unique }) => unique && fields.length === 1 && fields[0] === key)) {
      report('builtInKept', `must keep its unique index on field ${key}`);
    }
    if (subadministratorGroups.length > 0)
      report('builtInKept', 'decides who is an administrator, so it has no subadministrators');
  }
  return faults;
}

export function schemaFlaws(schema: Schema, groups: ReadonlyMap<number, Group>): Message[] {
  const flaws: Message[] = [];
  const report = reporter(schema, flaws);
  const { permissions, subadministratorGroups, indexes, listFields } = schema.definition;

  for (const group of new Set([...permissions.map((it) => it.group), ...subadministratorGroups])) {
    if (!groups.has(group)) report('noSuchGroup', `has a permission for group ${group}, which does not exist`);
  }
  for (const { id, type } of new Set(indexes.flatMap(({ fields }) => fields.flatMap((it) => schema.find(it) ?? [])))) {
    if (type.kind === 'character' && !(type.maxLength && type.maxLength <= limits.indexedTextLength)) {
      const field = `field ${quote(schema.field(id).name)}`;
      report('badDefinition', `cannot index ${field}, which may be longer than ${limits.indexedTextLength} characters`);
    }
  }
  // A schema without views is laid out by the client, and view 0 holds what a field's displays have in common.
  const viewIds = new Set(schema.definition.views.map(({ id }) => id));
  for (const { name, displays } of viewIds.size > 0 ? schema.fields : []) {
    for (const { viewId } of displays) {
      if (viewId !== 0 && !viewIds.has(viewId))
        report('badDefinition', `has no view ${viewId} to show field ${quote(name)} on`);
    }
  }
  const width = listFields.reduce((sum, part) => sum + part.width + part.separator.length, 0);
  if (width > limits.listDescriptionWidth) {
    report('pastLimit', `has list fields that are ${width} wide together; the limit is ${limits.listDescriptionWidth}`);
  }
  return flaws;
}
