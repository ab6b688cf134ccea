import {
  nouns,
  quote,
  type Catalog,
  type CheckFinding,
  type Message,
  type Peer,
  type PeerCredentials,
} from '@redress/model';
import { readAccount, type Store } from '@redress/store';
import { about, type Finding } from '../definitions/rules.js';
import { certificatesIn, keyFinding } from './credentials.js';
import { rivalFinding } from './mappings.js';

const loopback = /^(localhost|127(\.\d+){3}|\[::1\]):/i;

const credentialFindings = (peer: Peer, { secret, clientKey }: PeerCredentials): Finding[] => [
  secret === undefined && ['noCredentials', 'has no secret, so it can neither be called nor call'],
  peer.tls.enabled &&
    peer.tls.clientCertificate !== '' &&
    (clientKey === undefined
      ? ['noCredentials', 'has a client certificate, but no key for it']
      : keyFinding(peer, clientKey)),
];

const risksOf = ({ address, tls }: Peer, now: Date): Finding[] => [
  address !== '' &&
    !tls.enabled &&
    !loopback.test(address) && ['badDefinition', 'is called without TLS, so the network can read what travels'],
  ...(tls.enabled ? (certificatesIn(tls.clientCertificate) ?? []) : []).map(
    ({ validTo }): Finding =>
      new Date(validTo) < now && ['badDefinition', `has a client certificate that expired on ${validTo}`],
  ),
];

const reported =
  (kind: 'peer' | 'mapping', name: string, severity: CheckFinding['severity']) =>
  ({ text }: Message): CheckFinding => ({ severity, topic: 'other', kind: nouns[kind], name, text });

/** What keeps enabled peers and mappings from working, and depends on more than their own definitions. */
export async function readinessFindings(store: Store, catalog: Catalog): Promise<CheckFinding[]> {
  const findings: CheckFinding[] = [];
  const peers = catalog.named('peer');
  for (const peer of peers.all().filter(({ enabled }) => enabled)) {
    const { name, user } = peer;
    const lacksUser = user !== '' && !(await store.database.work((work) => readAccount(work, user)));
    const errors = about('peer', peer, [
      ...credentialFindings(peer, await store.secrets.ofPeer(catalog, name)),
      lacksUser && ['noSuchUser', `reads as the user ${quote(user)}, who does not exist`],
    ]);
    findings.push(...errors.map(reported('peer', name, 'error')));
    findings.push(...about('peer', peer, risksOf(peer, new Date())).map(reported('peer', name, 'warning')));
  }
  for (const mapping of catalog.named('mapping').all()) {
    const peer = mapping.enabled ? peers.find(mapping.toServer) : undefined;
    const sends = `sends to the peer ${quote(mapping.toServer)}`;
    const errors = about('mapping', mapping, [
      rivalFinding(mapping, catalog),
      peer?.address === '' && ['badDefinition', `${sends}, which has no address`],
    ]);
    const warnings = about('mapping', mapping, [
      peer?.enabled === false && ['badDefinition', `${sends}, which is disabled`],
    ]);
    findings.push(
      ...errors.map(reported('mapping', mapping.name, 'error')),
      ...warnings.map(reported('mapping', mapping.name, 'warning')),
    );
  }
  return findings;
}
