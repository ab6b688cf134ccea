import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { error, quote, refuseOnError, type Message, type Peer, type PeerCredentials } from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { about, type Finding } from '../definitions/rules.js';

// No message here quotes what it was given, which may be a secret in the wrong place.

const longestPem = 1024 * 1024;
const certificateBlock = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

/** Undefined unless the text has certificates, all of them sound, and no other PEM block. */
export function certificatesIn(pem: string): X509Certificate[] | undefined {
  const blocks = pem.length > longestPem ? null : pem.match(certificateBlock);
  if (!blocks || /-----(BEGIN|END)/.test(pem.replace(certificateBlock, ''))) return undefined;
  try {
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    return undefined;
  }
}

export function pemFinding(pem: string, what: string): Finding {
  if (pem === '' || certificatesIn(pem)) return false;
  return pem.includes('PRIVATE KEY')
    ? ['badDefinition', `has a private key in its ${what}. A definition holds no secret: set the key as a credential`]
    : ['badDefinition', `has something other than whole PEM certificates, of 1 MB at most, as its ${what}`];
}

function keyIn(pem: string): KeyObject | undefined {
  try {
    // Without a passphrase, OpenSSL would ask the terminal for one.
    return pem.length > longestPem ? undefined : createPrivateKey({ key: pem, passphrase: '' });
  } catch {
    return undefined;
  }
}

export function keyFinding({ tls }: Peer, clientKey: string): Finding {
  const key = keyIn(clientKey);
  if (!key) return ['badCredentials', 'needs a client key in PEM, without a passphrase'];
  const [certificate] = certificatesIn(tls.clientCertificate) ?? [];
  return (
    certificate?.checkPrivateKey(key) === false && [
      'badCredentials',
      'has a client certificate to which the client key does not belong',
    ]
  );
}

export const credentialFaults = (peer: Peer, { secret, clientKey }: PeerCredentials): Message[] =>
  about('peer', peer, [
    secret === undefined && clientKey === undefined && ['badCredentials', 'is given neither a secret nor a client key'],
    secret && !/^[!-~]{16,1024}$/.test(secret)
      ? ['badCredentials', 'needs a secret of 16 to 1,024 ASCII characters, without blanks']
      : false,
    clientKey ? keyFinding(peer, clientKey) : false,
  ]);

/** How a change lets someone else answer the calls to a peer. */
function redirection(before: Peer, { address, tls }: Peer): string | undefined {
  if (address === '') return undefined;
  if (address.toLowerCase() !== before.address.toLowerCase()) return `send them to ${quote(address)}`;
  if (!before.tls.enabled) return undefined;
  if (!tls.enabled) return 'use them without TLS';
  const trustsOthers =
    tls.authorities.trim() !== before.tls.authorities.trim() || tls.serverName !== before.tls.serverName;
  return trustsOthers ? 'trust other certificates with them' : undefined;
}

/** An import or a rollback changes much at once, so where credentials go can be changed only on the peer itself. */
export function assertCredentialsStay({ draft, secrets }: Edit): void {
  const peers = draft.named('peer');
  refuseOnError(
    peers.all().flatMap((peer) => {
      const id = peers.idOf(peer.name) ?? 0;
      const before = secrets.areHeldFor(id) ? draft.base.named('peer').get(id) : undefined;
      const change = before && redirection(before, peer);
      if (!change) return [];
      const advice = 'Make that change on the peer itself first, or remove its credentials.';
      return error(
        'credentialsRedirected',
        `The peer ${quote(before.name)} has credentials, and this would ${change}. ${advice}`,
      );
    }),
  );
}
