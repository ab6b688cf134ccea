import { distributedStatuses, duplicateActions, transferModes, updateTimes } from '@redress/model';
import fc from 'fast-check';
import { among, answer, flag, kind, name, on, shape, size, some, text } from './basics.js';
import { custody, pendingKind } from './distributed-operations.js';
import { value } from './values.js';

const uuid = fc.uuid();
const values = some(fc.tuple(text, value)).map((pairs) => new Map(pairs));
const whereabouts = shape({ install: uuid, schemaId: size, schema: text, entryId: text });
const age = { epoch: size, version: size };
const terms = shape({
  map: fc.oneof(kind('sameIds'), kind('sameNames')),
  update: among(...updateTimes),
  retrySeconds: size,
  enforcePatterns: flag,
  enforceRequired: flag,
});
const delivery = shape(
  {
    id: uuid,
    purpose: among(...transferModes, 'return', 'update', 'delete'),
    sender: whereabouts,
    target: whereabouts,
    via: some(uuid),
    ...age,
    chain: some(whereabouts),
    matchValues: values,
  },
  {
    ...{ lineage: name, proof: name, deed: name, masterAt: name, mapping: name, match: name },
    ...{ custom: on, skipPatterns: on, skipRequired: on },
    duplicateAction: among(...duplicateActions),
    returnTerms: terms,
  },
);
const part = shape({ values }, { delivery, last: on });
const filePart = shape({ content: fc.uint8Array({ maxLength: 20 }) }, { origin: uuid, totalBytes: size });
const receipt = shape({ entry: whereabouts, ...age });
const delivered = answer({ delivered: shape({ missingFiles: some(uuid) }, { receipt, unlinked: on }) });
const stored = { schemaId: size, entryId: text };
const named = { schema: text, entryId: text };

export const calls = {
  identifyInstall: [shape({}), answer({ install: uuid })],
  deliverEntry: [shape({ part }), delivered],
  deliverFile: [shape({ part: filePart }), answer()],
  withdrawOffer: [shape({ id: uuid, fromInstall: uuid, toInstall: uuid }), answer({}, { receipt })],
  queueOperations: [
    shape(
      { kind: pendingKind, user: text, schema: text, entryIds: some(text) },
      { mapping: name, peer: name, toSchema: name },
    ),
    answer({ operationIds: some(uuid) }),
  ],
  prepareDelivery: [shape({ operationId: uuid, install: uuid }), shape({ part })],
  settleDelivery: [shape({ operationId: uuid, deliveryId: uuid }, { receipt }), answer()],
  receiveDelivery: [shape({ peer: text, part }), delivered],
  readFile: [shape({ ...stored, origin: uuid }), shape({ part: filePart })],
  receiveFile: [shape({ peer: text, part: filePart }), answer()],
  showStatus: [shape({ ...stored, kind: pendingKind, status: among(...distributedStatuses) }), answer()],
  stopUpdates: [shape({ ...stored, link: uuid }), answer()],
  readCustody: [shape(named, { token: name }), answer({}, { custody })],
  seizeEntry: [shape({ ...named, user: text }), answer()],
  cutOffPeer: [shape({ peer: text, user: text, schemaId: size, after: text }), answer({ count: size }, { last: name })],
};
