import type { DefinitionChange, DefinitionRecord } from '@redress/model';
import { EntitySchema, type EntitySchemaColumnOptions } from 'typeorm';
import { attachmentTables } from '../attachments/attachment-tables.js';
import { distributedTables } from '../distributed/distributed-tables.js';
import { escalationTables } from '../escalations/escalation-tables.js';
import { eventTables } from '../events/event-tables.js';
import { fullTextIndexes } from '../full-text/index-tables.js';
import { mailTables } from '../mail/mail-tables.js';
import { notificationTables } from '../notifications/notification-tables.js';
import { outboxTables } from '../outbox/outbox-tables.js';
import { savedItemTable } from '../saved-items/saved-item-table.js';
import { secretTable } from '../secrets/secret-table.js';
import { serverTables } from '../statistics/server-tables.js';

const schema = 'redress';
const bigint = { type: 'bigint', transformer: { from: Number, to: (value: unknown) => value } } as const;
const singleRow = { type: 'boolean', primary: true, name: 'single_row' } as const;
const definitionKey = {
  kind: { type: 'text', primary: true },
  id: { type: 'integer', primary: true },
  fieldId: { type: 'integer', primary: true, name: 'field_id' },
} satisfies Record<string, EntitySchemaColumnOptions>;

// The admin server writes these three.

export const catalogState = new EntitySchema<{ singleRow: boolean; version: number; lastId: number }>({
  schema,
  name: 'catalog_state',
  columns: { singleRow, version: bigint, lastId: { type: 'integer', name: 'last_id' } },
});

/** A deleted definition keeps its row, without a body, so that other processes learn of it from this table alone. */
export const definitions = new EntitySchema<Omit<DefinitionRecord, 'body'> & { version: number; body: object | null }>({
  schema,
  name: 'definitions',
  columns: { ...definitionKey, version: bigint, body: { type: 'jsonb', nullable: true } },
  indices: [{ name: 'definitions_version', columns: ['version'] }],
});

export const definitionChanges = new EntitySchema<
  Omit<DefinitionChange, 'before' | 'after'> & {
    version: number;
    login: string;
    time: Date;
    before: object | null;
    after: object | null;
  }
>({
  schema,
  name: 'definition_changes',
  columns: {
    ...definitionKey,
    version: { ...bigint, primary: true },
    login: { type: 'text' },
    time: { type: 'timestamptz' },
    before: { type: 'jsonb', nullable: true },
    after: { type: 'jsonb', nullable: true },
  },
});

// The entry server writes these three.

/** The version grows with each change to a user or a group. */
const directoryState = new EntitySchema<{
  singleRow: boolean;
  version: number;
  usersChanged: Date | null;
  groupsChanged: Date | null;
}>({
  schema,
  name: 'directory_state',
  columns: {
    singleRow,
    version: bigint,
    usersChanged: { type: 'timestamptz', name: 'users_changed', nullable: true },
    groupsChanged: { type: 'timestamptz', name: 'groups_changed', nullable: true },
  },
});

const sessions = new EntitySchema<{
  id: string;
  login: string;
  guest: boolean;
  lastAccess: Date;
  expires: Date;
  renewableUntil: Date;
}>({
  schema,
  name: 'sessions',
  columns: {
    id: { type: 'uuid', primary: true },
    login: { type: 'text' },
    guest: { type: 'boolean' },
    lastAccess: { type: 'timestamptz', name: 'last_access' },
    expires: { type: 'timestamptz' },
    renewableUntil: { type: 'timestamptz', name: 'renewable_until' },
  },
  indices: [{ name: 'sessions_login', columns: ['login'] }],
});

const loginFailures = new EntitySchema<{ login: string; count: number; latest: Date }>({
  schema,
  name: 'login_failures',
  columns: { login: { type: 'text', primary: true }, count: { type: 'integer' }, latest: { type: 'timestamptz' } },
});

export const fixedTables = [
  catalogState,
  definitions,
  definitionChanges,
  directoryState,
  sessions,
  loginFailures,
  savedItemTable,
  secretTable,
  ...attachmentTables,
  ...outboxTables,
  ...notificationTables,
  ...mailTables,
  ...distributedTables,
  ...escalationTables,
  ...eventTables,
  fullTextIndexes,
  ...serverTables,
];
