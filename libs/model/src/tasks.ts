import type { Destination, PendingKind } from './calls/distributed-calls.js';
import type { NotifyMechanism } from './definitions/actions.js';
import type { Origin } from './definitions/workflow.js';

/** A field's value as it was committed, written for people. */
export interface FieldText {
  readonly id: number;
  readonly name: string;
  readonly text: string;
}

/** The write that asked for a task. */
export interface TaskSource {
  readonly origin: Origin;
  readonly schema: string;
  /** Unset where there is no entry, as in an escalation's else actions. */
  readonly entryId?: string;
  /** `create`, `set` and so on. */
  readonly operation: string;
  readonly user: string;
  readonly time: number;
}

export interface NotifyTask {
  readonly kind: 'notify';
  /** Logins, group names, stored group lists or mail addresses, one on each line. */
  readonly recipients: string;
  readonly mechanism: NotifyMechanism;
  readonly priority: number;
  readonly subject: string;
  readonly text: string;
  readonly schemaId: number;
  /** Before any is withheld from a recipient. */
  readonly fields: readonly FieldText[];
  /** Fields 2, 4 and 112 as stored, and a join's fields for its members' ones. They decide who has which role. */
  readonly roles: readonly { readonly id: number; readonly text: string }[];
}

/** A statement whose values travel beside it, as text that the database reads by the type that it expects. */
export interface SqlStatement {
  readonly sql: string;
  readonly parameters: readonly (string | null)[];
}

export type TaskWork =
  | NotifyTask
  | { readonly kind: 'runProcess'; readonly arguments: readonly string[] }
  | { readonly kind: 'log'; readonly file: string; readonly fields: readonly FieldText[] }
  | {
      readonly kind: 'webhook';
      readonly url: string;
      readonly headers: readonly { readonly name: string; readonly value: string }[];
      /** JSON. */
      readonly body: string;
    }
  | ({ readonly kind: 'directSql' } & SqlStatement);

/** Something that must happen once a write is committed. It holds all that it needs, and is plain JSON. */
export type Task = TaskWork & {
  /** A UUID that stays the same however often the task is tried. */
  readonly id: string;
  readonly source: TaskSource;
};

/** What `Distributed-Transfer`, `-Return` or `-Delete` asks for. It goes to the distributed server's queue. */
export interface DistributedWork extends Destination {
  readonly kind: 'distributed';
  readonly operation: Exclude<PendingKind, 'update'>;
  readonly toEntryId?: string;
}
