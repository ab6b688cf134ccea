import { EntitySchema } from 'typeorm';

const schema = 'redress';

/**
 * A row for each upload. `bytes` is null until it is complete. From `due` on, the content is freed unless an entry
 * holds it; `due` is null while there is no reason to ask. `waiting` is what it counts towards its uploader's quota,
 * and null once an entry has taken it. For a file from a peer, `origin` is its id where it was first uploaded.
 */
const attachments = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'attachments',
  columns: {
    id: { type: 'uuid', primary: true },
    login: { type: 'text' },
    name: { type: 'text' },
    bytes: { type: 'integer', nullable: true },
    due: { type: 'timestamptz', nullable: true },
    waiting: { type: 'integer', nullable: true },
    origin: { type: 'uuid', nullable: true },
  },
  indices: [
    { name: 'attachments_due', columns: ['due'], where: 'due IS NOT NULL' },
    { name: 'attachments_waiting', columns: ['login'], where: 'waiting IS NOT NULL' },
    { name: 'attachments_origin', columns: ['origin'], where: 'origin IS NOT NULL' },
  ],
});

const chunks = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'attachment_chunks',
  columns: {
    contentId: { type: 'uuid', primary: true, name: 'content_id' },
    position: { type: 'integer', primary: true },
    content: { type: 'bytea' },
  },
});

/** A row for each field of an entry that holds an attachment. Workflow's copies share their content. */
const uses = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'attachment_uses',
  columns: {
    schemaId: { type: 'integer', primary: true, name: 'schema_id' },
    entryId: { type: 'text', primary: true, name: 'entry_id' },
    fieldId: { type: 'integer', primary: true, name: 'field_id' },
    contentId: { type: 'uuid', name: 'content_id' },
  },
  indices: [{ name: 'attachment_uses_content', columns: ['contentId'] }],
});

export const attachmentTables = [attachments, chunks, uses];
