import type { CustodyRole } from './calls/distributed-calls.js';
import type { Catalog } from './catalog.js';
import type { FieldMap, Peer, UpdateTime } from './definitions/distribution.js';

/** The user in whose name entries arrive from peers. */
export const distributedUser = 'Distributed Server';

/** An entry in some install. The ids name it, so `schema` may be outdated. */
export interface Whereabouts {
  readonly install: string;
  readonly schemaId: number;
  readonly schema: string;
  readonly entryId: string;
}

export const isSameEntry = (a: Whereabouts | undefined, b: Whereabouts): boolean =>
  a?.install === b.install && a.schemaId === b.schemaId && a.entryId === b.entryId;

/** The id outlasts a rename, and the name finds a peer that was deleted and registered again. */
export interface PeerRef {
  readonly peerId: number;
  readonly peer: string;
}

export const peerOf = (catalog: Catalog, { peerId, peer }: PeerRef): Peer | undefined =>
  catalog.named('peer').get(peerId) ?? catalog.named('peer').find(peer);

export const peerNameOf = (catalog: Catalog, ref: PeerRef): string => peerOf(catalog, ref)?.name ?? ref.peer;

export interface Neighbour extends PeerRef {
  readonly entry: Whereabouts;
}

/** How changes travel to an entry that follows another. */
export interface UpdateTerms {
  readonly map: FieldMap;
  readonly update: UpdateTime;
  readonly retrySeconds: number;
  readonly enforcePatterns: boolean;
  readonly enforceRequired: boolean;
}

export interface Follower extends Neighbour {
  /** New each time that the link is made. */
  readonly link: string;
  readonly terms: UpdateTerms;
  /** Set for a data-only copy, whose map is that of the mapping for as long as this exists. */
  readonly mappingId?: number;
}

/** Orders the states of a distributed entry: by epoch, and within one by the master's version. */
export interface Age {
  readonly epoch: number;
  readonly version: number;
}

export const isNewer = (a: Age, b: Age): boolean => a.epoch > b.epoch || (a.epoch === b.epoch && a.version > b.version);

/**
 * What an entry's row holds, hidden, once the entry is distributed. The entries of one lineage form a tree with the
 * master at its root: each copy has a source, and passes on what it gets to its followers.
 */
export interface Custody extends Age {
  readonly role: CustodyRole;
  /** A public key. Its private key, the deed, travels only with ownership. */
  readonly lineage: string;
  readonly deed?: string;
  /** The owners before this one, the original first. A return goes to the last. */
  readonly chain: readonly Whereabouts[];
  readonly source?: Neighbour;
  /** The master's server, if that is not the source. */
  readonly masterAt?: string;
  readonly followers: readonly Follower[];
  /** Set while it is being handed over. */
  readonly offer?: PeerRef & { readonly id: string; readonly install: string; readonly operationId: string };
}

export const formerOwnerOf = ({ chain, followers }: Custody): Follower | undefined =>
  followers.find(({ entry }) => isSameEntry(chain.at(-1), entry));

/** Remedy's fields for a distributed schema. 301 to 311 show the custody, and the others override the mapping. */
export const distributedFields = {
  toMapping: 300,
  transferStatus: 301,
  updateStatus: 302,
  masterFlag: 303,
  currentSchema: 304,
  currentServer: 305,
  fromMapping: 306,
  fromEntryId: 307,
  toEntryId: 308,
  mappingHistory: 309,
  fromSchema: 310,
  fromServer: 311,
  toSchema: 312,
  toServer: 313,
  whenToUpdate: 314,
  transferMode: 315,
  duplicateAction: 316,
  retryTime: 317,
} as const;

export const isDistributedField = (id: number): boolean =>
  id >= distributedFields.toMapping && id <= distributedFields.retryTime;

export const overridesMapping = (id: number): boolean =>
  id === distributedFields.toMapping || (id >= distributedFields.toSchema && id <= distributedFields.retryTime);

/** In the order of Remedy's codes. */
export const distributedStatuses = ['Success', 'Retry', 'Failure', 'Timeout', 'Canceled'] as const;
export type DistributedStatus = (typeof distributedStatuses)[number];
