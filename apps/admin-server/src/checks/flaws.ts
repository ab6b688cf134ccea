import { collecting, type Message, type Named, type NamedKind, type Schema } from '@redress/model';
import { rulesByKind } from '../definitions/all-rules.js';
import type { Edit } from '../definitions/editor.js';
import { flawsOf } from '../definitions/named-definitions.js';
import { fieldFlaws } from '../schemas/field-rules.js';
import { schemaFlaws } from '../schemas/schema-rules.js';

export const flawsOfSchema = (edit: Edit, schema: Schema): Message[] => [
  ...schemaFlaws(schema, edit.groups),
  ...schema.fields.flatMap((field) => fieldFlaws(schema, field, edit)),
];

export function flawsOfNamed<Kind extends NamedKind>(edit: Edit, { kind, body }: Named<Kind>): Message[] {
  const refused: Message[] = [];
  return collecting(refused, () => flawsOf(edit, rulesByKind[kind], body)) ?? refused;
}
