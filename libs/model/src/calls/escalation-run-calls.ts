import type { Call } from './call.js';

/** Something that a run could not do. */
export interface EscalationFailure {
  readonly schema: string;
  /** Unset if the search or the else actions failed. */
  readonly entryId?: string;
  readonly number: number;
  readonly reason: string;
}

export interface EscalationRun {
  readonly id: number;
  /** The escalation's present name. */
  readonly escalation: string;
  /** A run is stopped when its escalation is disabled or deleted. */
  readonly state: 'running' | 'finished' | 'stopped';
  /** Unset if the schedule started it. */
  readonly requestedBy?: string;
  readonly dueTime: number;
  readonly startTime: number;
  readonly endTime?: number;
  /** From when it was due to its start. */
  readonly latenessMs: number;
  /** From its start to its end, or until now. */
  readonly durationMs: number;
  /** The entries that its searches found. Those that neither were acted on nor failed had ceased to match. */
  readonly matches: number;
  readonly actedOn: number;
  readonly failed: number;
  readonly firstFailures: readonly EscalationFailure[];
}

export interface ListEscalationRuns {
  /** Unset means all that the caller administers. */
  readonly escalation?: string;
  readonly pageSize?: number;
  readonly pageToken?: string;
}

export interface EscalationRunCalls {
  /** Starts a run now, beside the schedule. With `wait`, answers when it has ended. */
  runEscalation: Call<{ name: string; wait?: boolean }, { run: EscalationRun }>;
  /** Newest first. */
  listEscalationRuns: Call<ListEscalationRuns, { runs: readonly EscalationRun[]; nextPageToken?: string }>;
}

export interface FindMatches {
  readonly escalationId: number;
  readonly schemaId: number;
  /** The page follows this entry id. */
  readonly after?: string;
  /** The `last` of the first page. */
  readonly last?: string;
  readonly limit: number;
}

export interface PageOfMatches {
  readonly entryIds: readonly string[];
  /** The schema's highest entry id when the first page was found. A run goes no further, so it ends whatever it creates. */
  readonly last?: string;
}

/** What the escalation daemon asks of an entry server. */
export interface EscalationWorkCalls {
  /** If the search is refused, the messages say why. A call that fails is worth making again. */
  findEscalationMatches: Call<FindMatches, PageOfMatches>;
  /** Works on a batch for a few seconds at most, from where the last call left off. */
  workEscalationBatch: Call<{ batchId: string }, { done: boolean }>;
}
