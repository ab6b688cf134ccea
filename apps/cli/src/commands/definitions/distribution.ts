import { X509Certificate } from 'node:crypto';
import { printExpression } from '@redress/language';
import { UnseenSchema, type DistributedMapping, type FieldMap, type MapRule, type Peer } from '@redress/model';
import { counted, spaced } from '../output/wording.js';
import type { Wording } from './wording.js';

export const hasCredential = (peer: Peer, part: 'hasSecret' | 'hasClientKey'): string =>
  Reflect.get(peer, part) === true ? 'set' : 'not set';

const subjectsIn = (pem: string): string =>
  (pem.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [])
    .map((block) => new X509Certificate(block))
    .map(({ subject, validTo }) => `${subject.replaceAll('\n', ', ')} (until ${validTo})`)
    .join('\n');

export const peerFacts = (peer: Peer) => ({
  'Known as': peer.knownAs,
  'Reads as': peer.user,
  'Open schemas': peer.openSchemas.map(({ schema, access }) => `${schema} (${access})`).join('\n'),
  'TLS server name': peer.tls.serverName,
  Authorities: subjectsIn(peer.tls.authorities),
  'Client certificate': subjectsIn(peer.tls.clientCertificate),
  'Client key': peer.tls.clientCertificate && hasCredential(peer, 'hasClientKey'),
});

const mapText = (map: FieldMap, ruleText: (rule: MapRule) => string) =>
  map.kind === 'custom' ? map.rules.map(ruleText).join('\n') : spaced(map.kind);

export function mappingFacts(mapping: DistributedMapping, wording: Wording) {
  const own = wording.within(mapping.fromSchema);
  const atPeer = { schema: new UnseenSchema(mapping.toSchema), use: 'assignment' } as const;
  return {
    Updates: spaced(mapping.update),
    'If a duplicate': spaced(mapping.duplicateAction),
    Match: mapping.matchQualification,
    Retries: mapping.retrySeconds === 0 ? 'for ever' : `for ${counted(mapping.retrySeconds, 'second')}`,
    Enforces: [mapping.enforcePatterns && 'patterns', mapping.enforceRequired && 'required fields']
      .filter(Boolean)
      .join(', '),
    Map: mapText(mapping.map, ({ target, value }) => `${target} = ${own.expression(value)}`),
    'Return map': mapText(
      mapping.returnMap,
      ({ target, value }) => `${own.field(Number(target))} = ${printExpression(value, atPeer)}`,
    ),
  };
}
