import type { Message } from '@redress/model';
import type { ChangeEnvironment } from './environment.js';
import type { WorkflowHost } from './ports.js';

/** What an action works with. */
export interface StepContext {
  readonly host: WorkflowHost;
  readonly environment: ChangeEnvironment;
  report(message: Message): void;
  /** Puts work off until the entry is written, and so has its id and its final values. */
  afterWrite(filter: string, work: () => Promise<void>): void;
}

/** A compiled action. It returns a promise only if it has to wait, since most actions never do. */
export type Step = (context: StepContext) => Promise<void> | undefined;
