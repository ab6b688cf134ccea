import {
  mappingDefaults as usual,
  type DistributedMapping,
  type FieldMap,
  type MapRule,
  type Peer,
} from '@redress/model';
import { obstacleTo } from '@redress/workflow';
import { mappingIn, namedMappingIn } from './assignments.js';
import type { Attributes } from './attributes.js';
import * as codes from './codes.js';
import { readDescribed } from './described.js';
import { Fault, ifReadable, Unrepresentable } from './faults.js';
import { matchText } from './matches.js';
import { counts, flags } from './numbers.js';
import { qualificationIn } from './qualifications.js';
import { thisServer } from './servers.js';
import { fixedName, isSet } from './site.js';
import { known, unpack } from './tokens.js';

const flagIn = (attributes: Attributes, label: string, otherwise: boolean) =>
  (attributes.integer(label, flags) ?? Number(otherwise)) === 1;

export function readPeer(attributes: Attributes): Peer {
  return {
    enabled: flagIn(attributes, 'enable', true),
    address: attributes.text('address'),
    knownAs: attributes.text('known-as'),
    user: attributes.text('user'),
    tls: {
      enabled: flagIn(attributes, 'tls', false),
      serverName: attributes.text('tls-server-name'),
      authorities: attributes.text('tls-authorities'),
      clientCertificate: attributes.text('tls-certificate'),
    },
    openSchemas: attributes
      .takeAll('open-schema')
      .map((line) => unpack(line, (tokens) => ({ schema: tokens.string(), access: tokens.code(codes.peerAccess) }))),
    ...readDescribed(attributes, attributes.required('name').value),
  };
}

/** Remedy does not publish how it packs a mapping. So what cannot be read is no damage: the mapping is only kept. */
export function readDistributedMapping(attributes: Attributes): DistributedMapping {
  const name = attributes.required('name').value;
  try {
    const mapping = mappingFrom(attributes, name);
    const obstacle = obstacleTo(mapping);
    if (obstacle) throw new Unrepresentable(obstacle);
    return mapping;
  } catch (thrown) {
    throw thrown instanceof Fault ? new Unrepresentable(`a form that cannot be read, at line ${thrown.line}`) : thrown;
  }
}

function mappingFrom(attributes: Attributes, name: string): DistributedMapping {
  const code = <Name extends string>(label: string, list: codes.Codes<Name>, otherwise: Name) =>
    known(list, attributes.integer(label, counts) ?? list.of[otherwise], label);

  // A Remedy server also holds the mappings by which others send to it.
  attributes.dialect.servers.assertHere(attributes.text('from-server'));
  const toServer = fixedName(attributes.text('to-server'), 'a server');
  if (toServer === thisServer || toServer === '*') throw new Unrepresentable('its own server as its target');
  // To go on without the list would send what the administrator has held back.
  if (isSet(attributes, 'exclude-fields') || isSet(attributes, 'rtn-exclude-fields'))
    throw new Unrepresentable('a list of fields to leave out');
  const match = attributes.text('redress-match') || matchText(qualificationIn(attributes.take('match-qual'), 'search'));

  return {
    enabled: flagIn(attributes, 'enable', usual.enabled),
    fromSchema: fixedName(attributes.text('from-schema'), 'a schema'),
    toServer,
    toSchema: fixedName(attributes.text('to-schema'), 'a schema'),
    transferMode: code('transfer-mode', codes.transferModes, usual.transferMode),
    update: code('update-code', codes.updateTimes, usual.update),
    duplicateAction: code('dup-action', codes.duplicateActions, usual.duplicateAction),
    map: readMap(attributes, '', code('map-type', codes.mapKinds, usual.map.kind)),
    returnMap: readMap(attributes, 'rtn-', code('rtn-map-type', codes.mapKinds, usual.returnMap.kind)),
    isDefault: flagIn(attributes, 'default', usual.isDefault),
    // A file has -1 for "for ever".
    retrySeconds: Math.max(attributes.integer('retry-time') ?? usual.retrySeconds, 0),
    enforcePatterns: flagIn(attributes, 'pat-match', usual.enforcePatterns),
    enforceRequired: flagIn(attributes, 'req-fields', usual.enforceRequired),
    ...(match && { matchQualification: match }),
    ...readDescribed(attributes, name),
  };
}

function readMap(attributes: Attributes, prefix: string, kind: FieldMap['kind']): FieldMap {
  if (kind !== 'custom') return { kind };
  const site = { schemas: new Set<string>(), picks: false, servers: attributes.dialect.servers };
  const [byId, byName] = [attributes.take(`${prefix}mapping`), prefix ? undefined : attributes.take('redress-map')];
  const rules = ifReadable((): MapRule[] => {
    if (byName) return namedMappingIn(byName, site);
    return byId ? mappingIn(byId, site).map(({ field, value }) => ({ target: field, value })) : [];
  });
  if (!rules?.length) throw new Unrepresentable(`a custom ${prefix ? 'return map' : 'map'} whose rules cannot be read`);
  return { kind, rules };
}
