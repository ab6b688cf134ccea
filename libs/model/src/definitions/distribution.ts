import type { AsWritten, Resolved } from './actions.js';
import type { Described } from './described.js';
import type { FieldRef } from './field.js';

export interface PeerTls {
  readonly enabled: boolean;
  /** PEM certificates. Empty means the system's. */
  readonly authorities: string;
  /** The name that its certificate must have. Empty means the host of its address. */
  readonly serverName: string;
  /** PEM, if it asks us for one. The key is among the credentials. */
  readonly clientCertificate: string;
}

export const noTls: PeerTls = { enabled: false, authorities: '', serverName: '', clientCertificate: '' };

export interface OpenSchema {
  readonly schema: string;
  /** `write` includes `read`. */
  readonly access: 'read' | 'write';
}

/** Another install. Its name is the server name that mappings, menus and workflow use, in any letter case. */
export interface Peer extends Described {
  /** The `host:port` of its gateway's gRPC. Empty if only it calls us. */
  readonly address: string;
  /** The name under which it has registered us. Empty means our server name. */
  readonly knownAs: string;
  readonly tls: PeerTls;
  readonly openSchemas: readonly OpenSchema[];
  /** Its look-ups see only what this user may. Empty means all fields of the open schemas but passwords. */
  readonly user: string;
  readonly enabled: boolean;
}

/** No part of a peer's definition, so that no answer, export or history can hold them. */
export interface PeerCredentials {
  /** Both sides hold the same. */
  readonly secret?: string;
  /** The PEM key of `tls.clientCertificate`. */
  readonly clientKey?: string;
}

// Each list is in the order of Remedy's codes.
export const transferModes = ['dataOnly', 'ownership', 'independent', 'copyAndDelete'] as const;
export const updateTimes = ['immediately', 'hourly', 'daily', 'onReturn', 'never'] as const;
export const duplicateActions = ['error', 'overwrite', 'createNew'] as const;
export const mapKinds = ['sameIds', 'custom', 'sameNames'] as const;

export type TransferMode = (typeof transferModes)[number];
export type UpdateTime = (typeof updateTimes)[number];
export type DuplicateAction = (typeof duplicateActions)[number];

export interface MapRule<Form extends AsWritten = Resolved> {
  /** A field of the entry that is written, by id or by name. */
  readonly target: FieldRef;
  /** Reads the entry that is sent, and fetches nothing. */
  readonly value: Form['expression'];
}

/** Digits are an id. */
export const fieldRefIn = (text: string): FieldRef =>
  /^\d{1,10}$/.test(text) && Number(text) < 2 ** 31 ? Number(text) : text;

export type FieldMap<Form extends AsWritten = Resolved> =
  | { readonly kind: 'sameIds' }
  | { readonly kind: 'sameNames' }
  | { readonly kind: 'custom'; readonly rules: readonly MapRule<Form>[] };

export const rulesOf = (map: FieldMap): readonly MapRule[] => (map.kind === 'custom' ? map.rules : []);

/** How entries of one schema go to a schema of a peer, and come back. */
export interface DistributedMapping extends Described {
  readonly enabled: boolean;
  readonly fromSchema: string;
  /** A peer's name. */
  readonly toServer: string;
  readonly toSchema: string;
  readonly transferMode: TransferMode;
  /** When changes to the master travel. */
  readonly update: UpdateTime;
  readonly duplicateAction: DuplicateAction;
  /** Sets fields of `toSchema` from those of `fromSchema`. */
  readonly map: FieldMap;
  /** Sets fields of `fromSchema`, which it has by id, from those of `toSchema`. */
  readonly returnMap: FieldMap;
  /** It is taken for its schema and server when a transfer names no mapping. */
  readonly isDefault: boolean;
  /** 0 means for ever. */
  readonly retrySeconds: number;
  readonly enforcePatterns: boolean;
  readonly enforceRequired: boolean;
  /** Finds the duplicate in place of the entry id. `'Name'` is a field of `toSchema`, and `$Name$` one of `fromSchema`. */
  readonly matchQualification?: string;
}

export const mappingDefaults = {
  enabled: true,
  transferMode: 'ownership',
  update: 'immediately',
  duplicateAction: 'error',
  map: { kind: 'sameIds' },
  returnMap: { kind: 'sameIds' },
  isDefault: false,
  retrySeconds: 0,
  enforcePatterns: true,
  enforceRequired: true,
} as const satisfies Partial<DistributedMapping>;

/** Server names have no letter case. */
export const serverKey = (name: string): string => name.toLowerCase();
