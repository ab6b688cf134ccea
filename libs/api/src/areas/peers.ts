import {
  noTls,
  type OpenSchema,
  type PeerDraft,
  type PeerRegistryCalls,
  type PeerTls,
  type RegisteredPeer,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { definitionCalls } from './definition-calls.js';
import { described, drafted } from './definitions.js';
import { messages } from './messages.js';

const tls = map.message<PeerTls, wire.PeerTls>({
  enabled: map.flag,
  authorities: map.text,
  serverName: map.text,
  clientCertificate: map.text,
});

export const openSchema = map.message<OpenSchema, wire.OpenSchema>({
  schema: map.text,
  access: map.defaulting(map.enumeration(wire.PeerAccess), 'read'),
});

const parts = {
  address: map.text,
  knownAs: map.text,
  tls: map.defaulting(tls, noTls),
  openSchemas: map.list(openSchema),
  user: map.text,
  enabled: map.flag,
};

const peer = map.message<RegisteredPeer, wire.Peer>({
  ...described,
  ...parts,
  hasSecret: map.flag,
  hasClientKey: map.flag,
});

export const peerRegistryService = service<PeerRegistryCalls, wire.PeerRegistryServiceDefinition>(
  wire.PeerRegistryServiceDefinition,
  'admin-server',
  {
    ...definitionCalls('peer', peer, map.draft<PeerDraft, wire.PeerDraft>(wire.PeerDraft, { ...drafted, ...parts })),
    setPeerCredentials: {
      request: map.message({ name: map.text, secret: map.optional(map.text), clientKey: map.optional(map.text) }),
      response: map.message({ peer, messages }),
    },
  },
);
