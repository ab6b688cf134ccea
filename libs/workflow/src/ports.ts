import type { Environment } from '@redress/language';
import type {
  Catalog,
  Field,
  Keyword,
  Origin,
  PeerAnswer,
  PeerQuery,
  Qualification,
  Schema,
  SqlStatement,
  StoredEntry,
  Value,
} from '@redress/model';
import type { ActivityMeter } from './activity.js';
import type { Change } from './change.js';
import type { ChangeEnvironment } from './environment.js';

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

/** Values that workflow gives to another entry. */
export interface Pushed {
  readonly values: ReadonlyMap<Field, Value>;
  readonly origin: Origin;
}

/** What the engine needs from the server. All that touches entries happens in the transaction of the call. */
export interface WorkflowHost {
  readonly catalog: Catalog;
  /** Whether the caller may see any value that workflow can, should a fault quote one. */
  readonly revealsValues: boolean;
  readonly dryRun: boolean;
  readonly meter: ActivityMeter;
  /** The keywords that depend on the caller or the server. */
  keyword(keyword: Keyword): Value;

  /** Matches in order of entry id. */
  find(search: WorkflowSearch): Promise<readonly StoredEntry[]>;
  /** The same, locked until the commit. If nothing matches, the same search in another call waits for the commit. */
  findForChange(search: WorkflowSearch): Promise<readonly StoredEntry[]>;

  // These four run the target's own filters. `set` and `delete` leave an entry that is gone alone.
  create(schema: Schema, pushed: Pushed): Promise<void>;
  set(schema: Schema, entryId: string, pushed: Pushed): Promise<void>;
  delete(schema: Schema, entryId: string): Promise<void>;
  /** Returns the values as the filters left them. */
  service(schema: Schema, entryId: string | undefined, pushed: Pushed): Promise<ChangeEnvironment>;

  /** Changes an entry that the call has already written, without running its filters again. */
  amend(written: Change, edit: (change: Change) => Promise<void>): Promise<void>;
  /** Undoes what `work` wrote if it is refused. */
  attempt<T>(work: () => Promise<T>): Promise<T>;

  /** Reads from another install, outside the transaction. */
  askPeer(server: string, query: PeerQuery): Promise<PeerAnswer>;
  /** Returns what the program printed. */
  runProcess(commandLine: readonly string[]): Promise<string>;
  /** Returns at most `limit` rows. */
  querySql(statement: SqlStatement, limit: number): Promise<readonly (readonly Value[])[]>;
}
