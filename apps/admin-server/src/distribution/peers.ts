import { isIPv6 } from 'node:net';
import {
  directoryNames,
  nameFaults,
  noTls,
  quote,
  serverKey,
  type Catalog,
  type OpenSchema,
  type PeerDraft,
} from '@redress/model';
import { repeated } from '../definitions/names.js';
import { about, isWithin, type Finding, type Rules } from '../definitions/rules.js';
import { pemFinding } from './credentials.js';

const hostName = /^(?=.{1,254}$)[\w-]+(\.[\w-]+)*\.?$/;

function isAddress(address: string): boolean {
  const [, inBrackets, host, port] = /^(?:\[(.*)\]|([^:]*)):(\d{1,5})$/.exec(address) ?? [];
  return (
    isWithin(Number(port), 1, 65_535) && (inBrackets === undefined ? hostName.test(host ?? '') : isIPv6(inBrackets))
  );
}

function addressFinding(address: string): Finding {
  if (address === '' || isAddress(address)) return false;
  // What stands before an @ may be a password.
  const given = address.includes('@') ? 'an address' : `the address ${quote(address)},`;
  return ['badDefinition', `has ${given} which is not a host and a port, such as "desk.example.com:8009"`];
}

function openingFlaw({ schema: name, access }: OpenSchema, catalog: Catalog): Finding {
  const schema = catalog.findSchema(name);
  if (!schema) return ['noSuchSchema', `has access to schema ${quote(name)}, which does not exist`];
  if (schema.definition.shape.kind === 'displayOnly')
    return ['badDefinition', `has access to schema ${quote(name)}, which is display-only`];
  return (
    access === 'write' &&
    !schema.isRegular && ['badDefinition', `cannot write to schema ${quote(name)}, which has no entries of its own`]
  );
}

export const peerRules: Rules<'peer', PeerDraft> = {
  kind: 'peer',
  public: false,
  revise: (_edit, before, described, changes) => ({
    ...described,
    address: (changes.address ?? before?.address ?? '').trim(),
    knownAs: changes.knownAs ?? before?.knownAs ?? '',
    tls: changes.tls ?? before?.tls ?? noTls,
    openSchemas: changes.openSchemas ?? before?.openSchemas ?? [],
    user: changes.user ?? before?.user ?? '',
    enabled: changes.enabled ?? before?.enabled ?? true,
  }),
  faults: (peer) => [
    ...about('peer', peer, [
      /^([@*]$|\$)/.test(peer.name) && ['badDefinition', 'has a name that means something else in workflow'],
      addressFinding(peer.address),
      peer.tls.serverName !== '' &&
        !hostName.test(peer.tls.serverName) && [
          'badDefinition',
          `has the TLS server name ${quote(peer.tls.serverName)}, which is not a host's name`,
        ],
      pemFinding(peer.tls.authorities, 'authorities'),
      pemFinding(peer.tls.clientCertificate, 'client certificate'),
      ...repeated(peer.openSchemas.map(({ schema }) => schema)).map((name): Finding => [
        'badDefinition',
        `names schema ${quote(name)} twice`,
      ]),
      ...peer.openSchemas.map(
        ({ schema, access }): Finding =>
          access === 'write' &&
          directoryNames.includes(schema) && [
            'badDefinition',
            `cannot write to schema ${quote(schema)}, which decides who is an administrator here`,
          ],
      ),
    ]),
    ...(peer.knownAs === '' ? [] : nameFaults(peer.knownAs, `this install at the peer ${quote(peer.name)}`)),
    ...(peer.user === '' ? [] : nameFaults(peer.user, `the user of the peer ${quote(peer.name)}`)),
  ],
  flaws: (peer, { draft }) =>
    about('peer', peer, [
      serverKey(peer.name) === serverKey(draft.settings.serverName) && [
        'badDefinition',
        "has this install's own server name",
      ],
      ...peer.openSchemas.map((open) => openingFlaw(open, draft)),
    ]),
};
