import { randomBytes, randomUUID } from 'node:crypto';
import {
  builtInSchemas,
  character,
  coreFields,
  groupListOf,
  integer,
  reservedFields,
  secondsNow,
  specialGroupNames,
  specialGroups,
  stockDirectorySchemas,
  time,
  type Catalog,
  type Schema,
  type Value,
} from '@redress/model';
import type { DataSource } from 'typeorm';
import { prepareReportingLogin } from './administrator-sql/reporting-login.js';
import { Database } from './connections/database.js';
import type { Work } from './connections/work.js';
import { CatalogCache } from './definitions/catalog-cache.js';
import { DdlSession } from './definitions/ddl-session.js';
import { DefinitionStore } from './definitions/definition-store.js';
import { hashPassword } from './directory/passwords.js';
import { openSession } from './directory/sessions.js';
import { Tokens } from './directory/tokens.js';
import { anAdministratorCanLogIn, noteDirectoryChange, readAccount } from './directory/users.js';
import { EntryTable } from './entries/entry-table.js';
import { openDataSource } from './tables/data-source.js';

const firstUser = 'admin';

/**
 * Migrates the database and gives a new one its built-in schemas, groups and first user. Returns that user's password
 * if it had to make one up. Several processes may do this at once, and one that is cut off can be run again.
 */
export async function prepareDatabase(options: {
  url: string;
  adminPassword: string | undefined;
  /** Without it, no login is made for administrators' SQL. */
  clusterSecret?: string;
  /** Runs if the database is new, before that is committed. */
  whenNew?: () => Promise<void>;
}): Promise<{ createdAdminPassword?: string }> {
  const source = await openDataSource(options.url, 'redress setup');
  const database = new Database(options.url, 'redress setup');
  try {
    await migrate(source, options.clusterSecret);
    const catalogs = new CatalogCache(database);
    await new DefinitionStore(source, catalogs, () => undefined).change(firstUser, {}, (draft, stamp) => {
      for (const schema of stockDirectorySchemas(stamp)) {
        if (!draft.schemas.get(schema.id)) draft.putSchema(schema.id, schema);
      }
    });

    const catalog = await catalogs.latest();
    const password = options.adminPassword ?? randomBytes(15).toString('base64url');
    const created = await database.work(async (work) => {
      const isNew = await addFirstEntries(work, catalog, password);
      if (isNew) await options.whenNew?.();
      return isNew;
    });
    return created && options.adminPassword === undefined ? { createdAdminPassword: password } : {};
  } finally {
    await Promise.all([source.destroy(), database.close()]);
  }
}

/** A token of the first user for five minutes, for whoever starts the install and so holds all its secrets. */
export async function firstUserToken(url: string, clusterSecret: string): Promise<string> {
  const database = new Database(url, 'redress setup');
  const session = { id: randomUUID(), login: firstUser, expireTime: secondsNow() + 300 };
  try {
    const opened = await database.work(async (work) => {
      const hash = (await readAccount(work, firstUser))?.passwordHash;
      return hash !== undefined && openSession(work, session, hash);
    });
    if (!opened) throw new Error(`The user "${firstUser}" cannot log in.`);
    return await new Tokens(clusterSecret).issue(session);
  } finally {
    await database.close();
  }
}

function migrate(source: DataSource, clusterSecret: string | undefined): Promise<void> {
  return DdlSession.hold(source, async (session) => {
    if (!(await session.holds(`current_setting('server_version_num')::int >= 150000`))) {
      throw new Error('Redress needs PostgreSQL 15 or later.');
    }
    if (!(await session.holds(`current_setting('server_encoding') = 'UTF8'`))) {
      throw new Error('Redress needs a database whose encoding is UTF8.');
    }
    await session.query('CREATE SCHEMA IF NOT EXISTS redress');
    await source.runMigrations({ transaction: 'all' });
    if (clusterSecret !== undefined) await prepareReportingLogin(session, clusterSecret);
  });
}

async function addFirstEntries(work: Work, catalog: Catalog, password: string): Promise<boolean> {
  await noteDirectoryChange(work);
  const [users, groups] = [builtInSchemas.user, builtInSchemas.group].map((id) => catalog.schemas.get(id));
  if (!users || !groups || (await anAdministratorCanLogIn(work)) || (await readAccount(work, firstUser))) return false;

  for (const [id, name] of specialGroupNames) {
    await add(work, groups, [
      [reservedFields.groupName, character(name)],
      [reservedFields.groupId, integer(id)],
    ]);
  }
  await add(work, users, [
    [reservedFields.loginName, character(firstUser)],
    [reservedFields.password, character(await hashPassword(password))],
    [reservedFields.groupList, character(groupListOf([specialGroups.administrator]))],
    [coreFields.shortDescription, character('Administrator')],
  ]);
  return true;
}

async function add(work: Work, schema: Schema, given: [number, Value][]): Promise<void> {
  const now = secondsNow();
  const values = new Map<number, Value>([
    ...schema.fields.map(({ id, default: it }): [number, Value] => [id, it?.kind === 'value' ? it.value : null]),
    [coreFields.submitter, character(firstUser)],
    [coreFields.lastModifiedBy, character(firstUser)],
    [coreFields.createDate, time(now)],
    [coreFields.modifiedDate, time(now)],
    [coreFields.statusHistory, { type: 'statusHistory', visits: [{ status: 0, user: firstUser, time: now }] }],
    ...given,
  ]);
  const made = { operation: 'create', user: firstUser, time: now } as const;
  await EntryTable.of(schema).insert(work, { entryId: undefined, values, diaryItems: new Map(), history: [], ...made });
}
