import type { Age, DistributedStatus, UpdateTerms, Whereabouts } from '../custody.js';
import type { DuplicateAction, TransferMode } from '../definitions/distribution.js';
import type { Value } from '../values.js';
import type { Call, CallContext, Outcome } from './call.js';
import type { ChosenEntries, Destination, EntryCustody, PendingKind } from './distributed-calls.js';
import type { EntryAddress } from './entry-calls.js';

export type Purpose = TransferMode | Exclude<PendingKind, 'transfer'>;

export const handsOver = (purpose: Purpose): boolean =>
  purpose === 'ownership' || purpose === 'copyAndDelete' || purpose === 'return';

/** What one install asks of another about one entry. The proto explains each part. */
export interface Delivery extends Age {
  readonly id: string;
  readonly purpose: Purpose;
  readonly sender: Whereabouts;
  readonly target: Whereabouts;
  readonly via: readonly string[];
  readonly lineage?: string;
  readonly proof?: string;
  readonly deed?: string;
  readonly chain: readonly Whereabouts[];
  readonly masterAt?: string;
  readonly mapping?: string;
  readonly custom?: boolean;
  readonly skipPatterns?: boolean;
  readonly skipRequired?: boolean;
  readonly duplicateAction?: DuplicateAction;
  readonly match?: string;
  readonly matchValues: ReadonlyMap<string, Value>;
  readonly returnTerms?: UpdateTerms;
}

/** The first part has the delivery. A text or a diary that comes in several parts is joined. */
export interface DeliveryPart {
  readonly delivery?: Delivery;
  readonly values: ReadonlyMap<string, Value>;
  readonly last?: boolean;
}

export interface Receipt extends Age {
  readonly entry: Whereabouts;
}

export interface Delivered {
  readonly receipt?: Receipt;
  /** Nothing was done: these files must be sent first. */
  readonly missingFiles: readonly string[];
  /** The entry of an update is gone, or follows another. */
  readonly unlinked?: boolean;
}

/** The first part names the file. */
export interface FilePart {
  readonly origin?: string;
  readonly totalBytes?: number;
  readonly content: Uint8Array;
}

type Upload<Part, Response = object> = (
  context: CallContext,
  parts: AsyncIterable<Part>,
) => Promise<Response & Outcome>;
type Download<Request, Part> = (context: CallContext, request: Request) => AsyncIterable<{ readonly part: Part }>;

/** What other installs call. */
export interface PeerCalls {
  identifyInstall: Call<object, { install: string }>;
  deliverEntry: Upload<{ readonly part: DeliveryPart }, { delivered: Delivered }>;
  deliverFile: Upload<{ readonly part: FilePart }>;
  withdrawOffer: Call<{ id: string; fromInstall: string; toInstall: string }, { receipt?: Receipt }>;
}

export interface StoredAddress {
  readonly schemaId: number;
  readonly entryId: string;
}

export interface QueueOperations extends ChosenEntries, Destination {
  readonly kind: PendingKind;
  readonly user: string;
}

/** What the distributed server asks of an entry server. The proto explains each call. */
export interface CustodyCalls {
  queueOperations: Call<QueueOperations, { operationIds: readonly string[] }>;
  prepareDelivery: Download<{ operationId: string; install: string }, DeliveryPart>;
  settleDelivery: Call<{ operationId: string; deliveryId: string; receipt?: Receipt }>;
  receiveDelivery: Upload<{ readonly peer: string; readonly part: DeliveryPart }, { delivered: Delivered }>;
  readFile: Download<StoredAddress & { origin: string }, FilePart>;
  receiveFile: Upload<{ readonly peer: string; readonly part: FilePart }>;
  showStatus: Call<StoredAddress & { kind: PendingKind; status: DistributedStatus }>;
  stopUpdates: Call<StoredAddress & { link: string }>;
  readCustody: Call<EntryAddress & { token?: string }, { custody?: EntryCustody }>;
  seizeEntry: Call<EntryAddress & { user: string }>;
  cutOffPeer: Call<{ peer: string; user: string; schemaId: number; after: string }, { count: number; last?: string }>;
}
