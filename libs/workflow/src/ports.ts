import type { Environment } from '@redress/language';
import type { Catalog, Field, Keyword, Qualification, Schema, StoredEntry, Value } from '@redress/model';

/** A search that workflow makes, with an administrator's rights. */
export interface WorkflowSearch {
  readonly schema: Schema;
  readonly qualification: Qualification | undefined;
  /** The schema and values that `$Name$` refers to. */
  readonly current: Schema;
  readonly environment: Environment;
  readonly fields: readonly Field[];
  readonly limit?: number;
}

/** Values that a filter writes to another entry. */
export interface Pushed {
  readonly values: ReadonlyMap<Field, Value>;
  readonly filter: string;
}

/** What the engine needs from the server. All of it happens in the transaction of the call. */
export interface WorkflowHost {
  readonly catalog: Catalog;
  /** Whether the caller may see any value that workflow can, should a fault quote one. */
  readonly revealsValues: boolean;
  /** The keywords that depend on the caller or the server. */
  keyword(keyword: Keyword): Value;
  /** Matches in order of entry id. */
  find(search: WorkflowSearch): Promise<readonly StoredEntry[]>;
  /** The same, locked until the commit. If nothing matches, the same search in another call waits for the commit. */
  findForChange(search: WorkflowSearch): Promise<readonly StoredEntry[]>;
  /** These two run the target's own filters. */
  create(schema: Schema, pushed: Pushed): Promise<void>;
  set(schema: Schema, entryId: string, pushed: Pushed): Promise<void>;
}
