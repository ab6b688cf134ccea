import type { DistributedMapping, FieldMap, Peer } from '@redress/model';
import * as codes from '../codes.js';
import { matchTree } from '../matches.js';
import { thisServer } from '../servers.js';
import { packMapping, packValue } from './assignments.js';
import { BlockWriter, exportVersion } from './block-writer.js';
import { counted, list, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

export const peerBlock = (peer: Peer): BlockWriter =>
  new BlockWriter(peer.retained)
    .set('name', peer.name)
    .stamp(peer)
    .set('enable', Number(peer.enabled))
    .set('address', peer.address)
    .set('known-as', peer.knownAs)
    .set('user', peer.user)
    .set('tls', Number(peer.tls.enabled))
    .set('tls-server-name', peer.tls.serverName)
    .set('tls-authorities', peer.tls.authorities)
    .set('tls-certificate', peer.tls.clientCertificate)
    .addAll(
      'open-schema',
      peer.openSchemas.map(({ schema, access }) => counted(schema) + tokens(codes.peerAccess.of[access])),
    )
    .notes(peer);

/** Remedy's rules set fields by id. A map that has a peer's field by name goes under a label of our own. */
function writeMap(block: BlockWriter, prefix: string, map: FieldMap): void {
  block.set(`${prefix}map-type`, codes.mapKinds.of[map.kind]);
  if (map.kind !== 'custom') return;
  const byId = map.rules.flatMap(({ target, value }) => (typeof target === 'number' ? [{ field: target, value }] : []));
  if (byId.length === map.rules.length) block.set(`${prefix}mapping`, packMapping(byId));
  else {
    const packed = list(map.rules, ({ target, value }) => counted(String(target)) + packValue(value, true));
    block.set('redress-map', packed);
  }
}

export function mappingBlock(mapping: DistributedMapping): BlockWriter {
  const block = new BlockWriter(mapping.retained)
    .set('name', mapping.name)
    .stamp(mapping)
    .keep('export-version', exportVersion)
    .set('enable', Number(mapping.enabled))
    .set('from-schema', mapping.fromSchema)
    .set('from-server', thisServer)
    .set('to-schema', mapping.toSchema)
    .set('to-server', mapping.toServer)
    .set('transfer-mode', codes.transferModes.of[mapping.transferMode])
    .set('update-code', codes.updateTimes.of[mapping.update])
    .set('dup-action', codes.duplicateActions.of[mapping.duplicateAction])
    .set('retry-time', mapping.retrySeconds || -1)
    .set('default', Number(mapping.isDefault))
    .set('pat-match', Number(mapping.enforcePatterns))
    .set('req-fields', Number(mapping.enforceRequired));
  const { matchQualification = '' } = mapping;
  const match = matchTree(matchQualification);
  if (match) block.set('match-qual', packQualification(match, 'search'));
  else block.set('redress-match', matchQualification);
  writeMap(block, '', mapping.map);
  writeMap(block, 'rtn-', mapping.returnMap);
  return block.notes(mapping);
}
