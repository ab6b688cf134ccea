import { CatalogDraft, refusal, secondsNow, type Catalog, type Stamp } from '@redress/model';
import type { DataSource } from 'typeorm';
import { databaseError, explained } from '../connections/database-errors.js';
import { markingSql, missingIndexesSql } from '../full-text/marking.js';
import { SecretsDraft } from '../secrets/secrets-draft.js';
import { catalogState, definitionChanges, definitions } from '../tables/fixed-tables.js';
import type { CatalogCache } from './catalog-cache.js';
import { DdlSession } from './ddl-session.js';
import { dropLeftovers } from './leftovers.js';
import { expandTables, purge, switchOverSql } from './table-changes.js';
import { fieldsDropped, keepVacant, type VacancyOptions } from './vacancies.js';

export interface ChangeOptions extends VacancyOptions {
  /** Go ahead even if deleted schemas and fields hold data. */
  readonly discardData?: boolean;
}

const rowsPerInsert = 500;
const dependentObjectsExist = '2BP01';

/** Changes definitions and the tables that follow from them, one change at a time across the cluster. */
export class DefinitionStore {
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly source: DataSource,
    private readonly catalogs: CatalogCache,
    /** Told when tidying up fails, which does not undo a change. The next change or start tries again. */
    private readonly onTidyFailure: (thrown: unknown) => void,
  ) {}

  /** Has `edit` draft the next version of the definitions, and makes it current: all of it, or nothing. */
  change<T>(
    user: string,
    options: ChangeOptions,
    edit: (draft: CatalogDraft, stamp: Stamp, secrets: SecretsDraft) => T | Promise<T>,
  ): Promise<T> {
    return this.#locked(async (session, catalog) => {
      const { lastId } = await session.tables.findOneByOrFail(catalogState, { singleRow: true });
      const draft = new CatalogDraft(catalog, lastId);
      const stamp = { user, time: secondsNow() };
      const secrets = await SecretsDraft.open(session.tables);
      const result = await edit(draft, stamp, secrets);

      if (!options.dryRun) await this.#apply(session, draft, secrets, stamp, options);
      else if (!options.discardData) await keepVacant(session, draft.schemaChanges(), options);
      return result;
    });
  }

  /** Clears away what a server that died in the middle of a change left behind, and adds missing full-text indexes. */
  async tidy(): Promise<void> {
    await this.#locked(async (session, catalog) => {
      await dropLeftovers(session, catalog);
      const indexed = await session.query<{ id: number }>('SELECT schema_id AS id FROM redress.fulltext_indexes');
      for (const sql of missingIndexesSql(catalog, new Set(indexed.map(({ id }) => id)))) {
        await session.politely(() => session.query(sql));
      }
    }).catch(this.onTidyFailure);
  }

  #locked<T>(body: (session: DdlSession, catalog: Catalog) => Promise<T>): Promise<T> {
    const turn = this.#queue
      .then(() => DdlSession.hold(this.source, async (session) => body(session, await this.catalogs.latest())))
      .catch((thrown: unknown) => {
        if (databaseError(thrown)?.code !== dependentObjectsExist) throw explained(thrown);
        throw refusal(
          'stillReferenced',
          'A view that was made by hand in the database depends on this schema. Drop it first.',
        );
      });
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  async #apply(
    session: DdlSession,
    draft: CatalogDraft,
    secrets: SecretsDraft,
    stamp: Stamp,
    options: ChangeOptions,
  ): Promise<void> {
    if (draft.changes().length === 0) return;
    const schemaChanges = draft.schemaChanges();
    const schemaIds = schemaChanges.map(({ id }) => id);
    const switchOver = [...markingSql(draft), ...switchOverSql(schemaChanges)];

    await dropLeftovers(session, draft.base, schemaIds);
    try {
      for (const change of schemaChanges) await expandTables(session, change);
      if (!options.discardData) await keepVacant(session, schemaChanges, options);
      await session.politely(async () => {
        // The rows go first, so that the locks on entry tables are held for the shortest time.
        await record(session, draft, stamp);
        await secrets.save(session.tables, draft.changes());
        for (const statement of switchOver) await session.query(statement);
      });
    } finally {
      await this.catalogs
        .latest()
        .then((catalog) => dropLeftovers(session, catalog, schemaIds))
        .catch(this.onTidyFailure);
    }
    for (const change of schemaChanges) {
      if (change.after) await purge(session, change.id, fieldsDropped(change)).catch(this.onTidyFailure);
    }
  }
}

async function record({ tables }: DdlSession, draft: CatalogDraft, stamp: Stamp): Promise<void> {
  const { version, lastId } = draft;
  // An index may have taken long to build, and a client that asked meanwhile must find the change among the newer ones.
  const now = secondsNow();
  const changes = draft.changes().map(({ after, ...change }) => ({
    ...change,
    after: after && 'modifiedTime' in after ? { ...after, modifiedTime: now } : after,
  }));
  const made = { version, login: stamp.user, time: new Date(now * 1000) };

  for (let from = 0; from < changes.length; from += rowsPerInsert) {
    const batch = changes.slice(from, from + rowsPerInsert);
    const current = batch.map(({ kind, id, fieldId, after }) => ({ kind, id, fieldId, version, body: after }));
    await tables.upsert(definitions, current, ['kind', 'id', 'fieldId']);
    await tables.insert(
      definitionChanges,
      batch.map((change) => ({ ...change, ...made })),
    );
  }
  await tables.update(catalogState, { singleRow: true }, { version, lastId });
}
