import type { AsWritten } from '../definitions/actions.js';
import type { Described } from '../definitions/described.js';
import type { DistributedMapping, FieldMap, Peer, PeerCredentials } from '../definitions/distribution.js';
import type { Call } from './call.js';
import type { Draft } from './definition-calls.js';
import type { DefinitionCalls } from './workflow-calls.js';

export interface PeerDraft extends Draft, Partial<Omit<Peer, keyof Described>> {}

/** A peer as calls return it. */
export interface RegisteredPeer extends Peer {
  readonly hasSecret: boolean;
  readonly hasClientKey: boolean;
}

export interface MappingDraft
  extends Draft, Partial<Omit<DistributedMapping, keyof Described | 'map' | 'returnMap' | 'matchQualification'>> {
  readonly map?: FieldMap<AsWritten>;
  readonly returnMap?: FieldMap<AsWritten>;
  readonly matchQualification?: string | null;
}

export type PeerRegistryCalls = DefinitionCalls<'peer', RegisteredPeer, PeerDraft> & {
  /** What is left out stays, and what is empty is removed. */
  setPeerCredentials: Call<{ name: string } & PeerCredentials, { peer: RegisteredPeer }>;
};

/** `schema` lists only those from that schema. */
export type MappingCalls = DefinitionCalls<'mapping', DistributedMapping, MappingDraft, { readonly schema?: string }>;
