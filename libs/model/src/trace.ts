import { Refusal, type Message } from './messages.js';

/** One thing that happened in a call, with what happened within it. Values are written for people; null is unset. */
export interface TraceStep {
  readonly kind: 'operation' | 'filter' | 'action';
  /** The operation with its schema and entry, the workflow's name, or what the action does. */
  readonly name: string;
  /** A filter's qualification, or an action's particulars. */
  readonly detail?: string;
  /** For a filter: whether its qualification held. */
  readonly matched?: boolean;
  /** What the qualification saw. */
  readonly seen: readonly { readonly name: string; readonly value?: string }[];
  readonly changes: readonly { readonly field: string; readonly before?: string; readonly after?: string }[];
  /** Why the step failed. */
  readonly error?: string;
  readonly microseconds: number;
  readonly steps: readonly TraceStep[];
}

/** How the SDK reports a traced call that was refused. */
export class TracedRefusal extends Refusal {
  constructor(
    messages: readonly Message[],
    readonly trace: TraceStep,
  ) {
    super(messages);
  }
}
