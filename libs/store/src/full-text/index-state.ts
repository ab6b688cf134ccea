import { hasState, sqlStates } from '../connections/database-errors.js';
import type { Database } from '../connections/database.js';
import type { Work } from '../connections/work.js';

export interface IndexKey {
  readonly schemaId: number;
  readonly fieldId: number;
}

/** An index's row of `redress.fulltext_indexes`. */
export interface IndexState extends IndexKey {
  readonly isDiary: boolean;
  readonly language: string;
  readonly generation: number;
  readonly build: string | null;
  readonly afterId: string | null;
  readonly lastId: string | null;
}

const selectStates = `
  SELECT json_build_object('schemaId', schema_id, 'fieldId', field_id, 'isDiary', is_diary, 'language', languages[1],
    'generation', generation, 'build', build, 'afterId', after_id, 'lastId', last_id)
  FROM redress.fulltext_indexes WHERE enabled`;

/** Each step of an indexer shares this lock. Whoever takes it alone has them all pause, and holds up nobody else. */
export const indexingLock = `hashtext('redress full-text steps'), 0`;

export const isThisIndex = 'schema_id = $1 AND field_id = $2';

/** None while full text is off. */
export async function indexesOf(work: Work, schemaId: number): Promise<IndexKey[]> {
  return (await work.query<[IndexState]>({ text: `${selectStates} AND schema_id = $1` }, [schemaId])).flat();
}

export async function indexesToBuild(work: Work): Promise<IndexKey[]> {
  return (await work.query<[IndexState]>({ text: `${selectStates} AND build IS NOT NULL` })).flat();
}

/**
 * Runs `body` as the only writer of an index, in one transaction. Texts are read only under this lock, so whoever
 * writes last has read last. Undefined if the index has gone or is off, or if `unlessBusy` and another has asked so too.
 */
export async function holdingIndex<T>(
  database: Database,
  { schemaId, fieldId, unlessBusy }: IndexKey & { readonly unlessBusy?: boolean },
  body: (work: Work, index: IndexState) => Promise<T>,
): Promise<T | undefined> {
  const attempt = () =>
    database.work(async (work) => {
      const key = [`${schemaId} ${fieldId}`];
      work.begin();
      await work.query({ text: `SELECT pg_advisory_xact_lock_shared(${indexingLock})` });
      if (unlessBusy) {
        const text = `SELECT pg_try_advisory_xact_lock(hashtext('redress full-text build'), hashtext($1))`;
        if (!(await work.query<[boolean]>({ text }, key))[0]?.[0]) return undefined;
      }
      // A frozen indexer must not stop the others. A commit that a crash loses takes the record of its progress along.
      // Every search reads the whole list of pending insertions, so it is kept short once the index is in use.
      const text = `SELECT pg_advisory_xact_lock(hashtext('redress full text'), hashtext($3)),
        set_config('idle_in_transaction_session_timeout', '60s', true), set_config('synchronous_commit', 'off', true),
        (SELECT set_config('gin_pending_list_limit', CASE WHEN usable THEN '256kB' ELSE '4MB' END, true)
          FROM redress.fulltext_indexes WHERE ${isThisIndex})`;
      await work.query({ text }, [schemaId, fieldId, ...key]);
      const [row] = await work.query<[IndexState]>({ text: `${selectStates} AND ${isThisIndex}` }, [schemaId, fieldId]);
      return row && body(work, row[0]);
    });

  return attempt().catch((thrown: unknown) => {
    // The field was unmarked or deleted meanwhile, which a second look will see.
    if (hasState(thrown, sqlStates.noSuchTable, sqlStates.noSuchColumn, sqlStates.deadlock)) return attempt();
    throw thrown;
  });
}
