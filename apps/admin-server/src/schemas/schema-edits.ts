import { createHash, randomUUID } from 'node:crypto';
import { assertAdministers } from '@redress/access';
import {
  collecting,
  quote,
  refusal,
  refuseOnError,
  type EditSchema,
  type Field,
  type Message,
  type Schema,
  type SchemaDefinition,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { repeated } from '../definitions/names.js';
import { warnOfFieldUse } from '../definitions/references.js';
import { Fields } from './fields.js';
import { setSchema } from './schemas.js';
import { stageOf } from './tables.js';

/** Times would miss a second change within one second. */
export const revisionOf = ({ id, definition, fields }: Schema): string =>
  createHash('sha256')
    .update(JSON.stringify([id, definition, fields]))
    .digest('base64url');

function assertUnchanged(schema: Schema, revision: string | undefined): void {
  if (revision === undefined || revision === revisionOf(schema)) return;
  const { name, lastChangedBy } = schema.definition;
  const text = `Schema ${quote(name)} was changed by ${quote(lastChangedBy)} after you read it.`;
  throw refusal('changedSinceRead', text, { schema: name });
}

/** A field that is deleted and made again would find the old one's column, with its values. */
function assertEachOnce(schema: Schema, ids: readonly number[]): void {
  const [id] = repeated(ids);
  if (id === undefined) return;
  const text = `One call cannot create, change or delete field ${id} of schema ${quote(schema.name)} more than once.`;
  throw refusal('badDefinition', text, { schema: schema.name, field: String(id) });
}

export function editSchema(edit: Edit, request: EditSchema): SchemaDefinition {
  const { name, createFields } = request;
  const schema = edit.draft.base.schema(name);
  assertAdministers(edit.principal, schema, 'change it');
  assertUnchanged(schema, request.revision);

  const deleted = request.deleteFields.map((ref) => schema.field(ref));
  const changed = request.setFields.map(({ field, changes }) => ({ field: schema.field(field), changes }));
  const givenIds = createFields.flatMap(({ id }) => id || []);
  assertEachOnce(schema, [...deleted.map(({ id }) => id), ...changed.map(({ field }) => field.id), ...givenIds]);

  const fields = new Fields(edit, schema);
  for (const id of givenIds) fields.reserve(id);

  // A field steps out of a name that another wants, so that the order of the request does not matter.
  const wanted = new Set([...createFields, ...changed.map(({ changes }) => changes)].map((draft) => draft.name));
  const outOfTheWay = (field: Field, newName = field.name) =>
    newName !== field.name && wanted.has(field.name) ? fields.set(field, { name: randomUUID() }) : field;
  const steps = [
    ...changed.map(({ field, changes }) => {
      const before = outOfTheWay(field, changes.name);
      return { stage: stageOf(changes.type), take: () => fields.set(before, changes) };
    }),
    ...createFields.map((field) => ({
      stage: stageOf(field.type),
      take: () => fields.create(field, request.allowReservedIds),
    })),
  ].sort((a, b) => a.stage - b.stage);

  const problems: Message[] = [];
  for (const field of deleted) collecting(problems, () => fields.delete(field));
  for (const { take } of steps) collecting(problems, take);
  refuseOnError(problems);

  const definition = setSchema(edit, name, request.changes, fields.result());
  for (const field of deleted) warnOfFieldUse(edit, edit.draft.schema(definition.name), field);
  return definition;
}
