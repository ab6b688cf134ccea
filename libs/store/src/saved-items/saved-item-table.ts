import { EntitySchema } from 'typeorm';

interface Row {
  owner: string;
  kind: string;
  schemaId: number;
  name: string;
  groups: number[];
  content: string;
  version: number;
  modified: Date;
}

/** Written by the entry server. */
export const savedItemTable = new EntitySchema<Row>({
  schema: 'redress',
  name: 'saved_items',
  columns: {
    owner: { type: 'text', primary: true },
    kind: { type: 'text', primary: true },
    schemaId: { type: 'integer', primary: true, name: 'schema_id' },
    name: { type: 'text', primary: true },
    groups: { type: 'integer', array: true },
    content: { type: 'text' },
    version: { type: 'integer' },
    modified: { type: 'timestamptz' },
  },
  indices: [{ name: 'saved_items_shared', columns: ['kind', 'schemaId'], where: `groups <> '{}'` }],
});
