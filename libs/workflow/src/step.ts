import type { Scope } from '@redress/language';
import type { DistributedWork, Message, Origin, TaskWork } from '@redress/model';
import type { ChangeEnvironment } from './environment.js';
import type { WorkflowHost } from './ports.js';

/** Where to go on, if not with the next action. */
export type Jump =
  | { readonly kind: 'goto'; readonly order: number }
  | { readonly kind: 'gotoLabel'; readonly label: string }
  | { readonly kind: 'exitGuide'; readonly all: boolean };

/** What an action works with. */
export interface StepContext {
  readonly host: WorkflowHost;
  readonly environment: ChangeEnvironment;
  /** Keeps a note or warning for the caller. An error ends the call. */
  report(message: Message): void;
  /** Does work that sets off other workflow, which counts as one level deeper. */
  nested<T>(work: () => Promise<T>): Promise<T>;
  /** Puts such work off until the entry is written, and so has its id and its final values. */
  afterWrite(work: () => Promise<void>): Promise<undefined> | undefined;
  /** Has a task done once the call is committed. `make` is called just before that, and may find nothing to do. */
  afterCommit(make: (taskId: string) => TaskWork | DistributedWork | undefined): void;
  callGuide(name: string): Promise<Jump | undefined>;
  /** The same, for expressions that read another change. */
  on(environment: ChangeEnvironment): StepContext;
}

/** A compiled action. It returns a promise only if it has to wait, since most actions never do. */
export type Step = (context: StepContext) => Jump | undefined | Promise<Jump | undefined>;

/** Where an action stands, when it is compiled. */
export interface Site {
  readonly origin: Origin;
  /** For assignments on the schema that the workflow is being compiled for. */
  readonly scope: Scope;
  /** The workflow also runs on other schemas, so this one may lack some of its fields. */
  readonly shared: boolean;
}
