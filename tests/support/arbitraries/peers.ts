import { duplicateActions, transferModes, updateTimes } from '@redress/model';
import fc from 'fast-check';
import { among, answer, flag, kind, name, shape, size, some, text, time } from './basics.js';
import { described } from './definitions.js';
import { expression, formula } from './expressions.js';
import { fiveCalls } from './workflow.js';

const peer = {
  address: text,
  knownAs: text,
  tls: shape({ enabled: flag, authorities: text, serverName: text, clientCertificate: text }),
  openSchemas: some(shape({ schema: text, access: among('read', 'write') })),
  user: text,
  enabled: flag,
};
const held = { hasSecret: flag, hasClientKey: flag };

const target = fc.oneof(size, among('Summary', 'Größe', '2nd line'));
const mapsOf = (value) => {
  const map = fc.oneof(
    kind('sameIds', {}),
    kind('sameNames', {}),
    kind('custom', { rules: some(shape({ target, value })) }),
  );
  return { map, returnMap: map };
};

export const calls = {
  ...fiveCalls('peer', peer, { always: held }),
  setPeerCredentials: [
    shape({ name: text }, { secret: text, clientKey: text }),
    answer({ peer: shape({ ...described, ...peer, ...held }, { fileTime: time }) }),
  ],
  ...fiveCalls(
    'mapping',
    {
      enabled: flag,
      fromSchema: text,
      toServer: text,
      toSchema: text,
      transferMode: among(...transferModes),
      update: among(...updateTimes),
      duplicateAction: among(...duplicateActions),
      isDefault: flag,
      retrySeconds: size,
      enforcePatterns: flag,
      enforceRequired: flag,
    },
    {
      always: mapsOf(expression),
      stored: { matchQualification: text },
      written: { ...mapsOf(formula), matchQualification: fc.option(text) },
      listedBy: { schema: name },
    },
  ),
};
