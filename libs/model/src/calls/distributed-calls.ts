import type { Call } from './call.js';
import type { EntryAddress } from './entry-calls.js';

export type PendingKind = 'transfer' | 'update' | 'return' | 'delete';

/** `failed` and `timedOut` are not tried again until someone asks. While `handingOver`, nobody can change the entry. */
export type PendingState = 'waiting' | 'scheduled' | 'retrying' | 'handingOver' | 'failed' | 'timedOut';

/** What is still to be done at a peer. It is gone once it is done. */
export interface PendingOperation {
  readonly id: string;
  readonly kind: PendingKind;
  readonly state: PendingState;
  readonly peer: string;
  readonly schema: string;
  readonly entryId: string;
  readonly mapping?: string;
  readonly requestedBy: string;
  readonly createTime: number;
  /** How often it has failed. */
  readonly attempts: number;
  readonly nextTryTime?: number;
  /** Why it last failed. */
  readonly reason?: string;
}

/** `unknown` is one that is still on its way to the pending list, or has been forgotten. */
export type OperationOutcome = 'unknown' | 'pending' | 'done' | 'cancelled';

/** Each part that is set narrows the list. */
export interface ListPendingOperations {
  readonly peer?: string;
  readonly schema?: string;
  readonly entryId?: string;
  readonly onlyFailed?: boolean;
  readonly pageSize?: number;
  readonly pageToken?: string;
}

/** Some operations by id, or else all, which `peer` and `onlyFailed` narrow. */
export interface PendingChoice {
  readonly ids: readonly string[];
  readonly all?: boolean;
  readonly peer?: string;
  readonly onlyFailed?: boolean;
}

/** An entry at a peer. */
export interface PeerEntry {
  readonly peer: string;
  readonly schema: string;
  readonly entryId: string;
}

export type CustodyRole = 'master' | 'copy' | 'handingOver';

/** Where an entry stands among the installs that hold it. */
export interface EntryCustody {
  readonly role: CustodyRole;
  /** Each hand-over raises it. */
  readonly epoch: number;
  /** The server that had the master when this one last heard, or to which it is on its way. */
  readonly masterAt?: string;
  /** The entry that a copy follows. */
  readonly source?: PeerEntry;
  /** Where a return goes. */
  readonly returnsTo?: PeerEntry;
  /** The entries that follow this one. */
  readonly copies: readonly PeerEntry[];
}

export interface PeerState {
  readonly peer: string;
  readonly state: 'unknown' | 'reachable' | 'unreachable' | 'disabled';
  readonly lastContactTime?: number;
  /** Why it is unreachable. */
  readonly reason?: string;
  readonly waiting: number;
  readonly failed: number;
  /** When the oldest waiting operation was asked for. */
  readonly oldestTime?: number;
}

export interface ChosenEntries {
  readonly schema: string;
  readonly entryIds: readonly string[];
}

/** What is unset comes from the entry's fields 300 to 317, and then from the schema's default mapping. */
export interface Destination {
  readonly mapping?: string;
  readonly peer?: string;
  readonly toSchema?: string;
}

interface Queued {
  readonly operationIds: readonly string[];
}

export interface DistributedCalls {
  transferEntries: Call<ChosenEntries & Destination, Queued>;
  returnEntries: Call<ChosenEntries, Queued>;
  /** Deletes the read-only copies that follow the entries: at one peer, or at all. */
  deleteCopies: Call<ChosenEntries & Omit<Destination, 'mapping'>, Queued>;
  /** `custody` is unset for an entry that has never been distributed. */
  getCustody: Call<EntryAddress, { custody?: EntryCustody }>;
  /** Makes the entry the master without asking any peer. */
  takeOverEntry: Call<EntryAddress>;
  /** Takes over all entries that depend on a disabled or deleted peer, and drops its operations. */
  abandonPeer: Call<{ peer: string }, { takenOver: number; dropped: number }>;
  listPendingOperations: Call<
    ListPendingOperations,
    { operations: readonly PendingOperation[]; nextPageToken?: string }
  >;
  /** One for each id, in their order. */
  getOperationOutcomes: Call<{ ids: readonly string[] }, { outcomes: readonly OperationOutcome[] }>;
  /** Makes operations due now, scheduled updates too. */
  retryPendingOperations: Call<PendingChoice, { count: number }>;
  cancelPendingOperations: Call<PendingChoice, { count: number }>;
  listPeerStates: Call<object, { peers: readonly PeerState[] }>;
}
