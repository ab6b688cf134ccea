import { among, answer, name, on, page, paging, shape, size, some, text, time } from './basics.js';

export const pendingKind = among('transfer', 'update', 'return', 'delete');
const operation = shape(
  {
    id: text,
    kind: pendingKind,
    state: among('waiting', 'scheduled', 'retrying', 'handingOver', 'failed', 'timedOut'),
    peer: text,
    schema: text,
    entryId: text,
    requestedBy: text,
    createTime: time,
    attempts: size,
  },
  { mapping: name, nextTryTime: time, reason: name },
);
const peerEntry = shape({ peer: text, schema: text, entryId: text });
export const custody = shape(
  { role: among('master', 'copy', 'handingOver'), epoch: size, copies: some(peerEntry) },
  { masterAt: name, source: peerEntry, returnsTo: peerEntry },
);
const peerState = shape(
  { peer: text, state: among('unknown', 'reachable', 'unreachable', 'disabled'), waiting: size, failed: size },
  { lastContactTime: time, reason: name, oldestTime: time },
);
const entries = { schema: text, entryIds: some(text) };
const address = shape({ schema: text, entryId: text });
const queued = answer({ operationIds: some(text) });
const onSome = [shape({ ids: some(text) }, { all: on, peer: name, onlyFailed: on }), answer({ count: size })];

export const calls = {
  transferEntries: [shape(entries, { mapping: name, peer: name, toSchema: name }), queued],
  returnEntries: [shape(entries), queued],
  deleteCopies: [shape(entries, { peer: name, toSchema: name }), queued],
  getCustody: [address, answer({}, { custody })],
  takeOverEntry: [address, answer()],
  abandonPeer: [shape({ peer: text }), answer({ takenOver: size, dropped: size })],
  listPendingOperations: [
    shape({}, { ...paging, peer: name, schema: name, entryId: name, onlyFailed: on }),
    page({ operations: some(operation) }),
  ],
  getOperationOutcomes: [
    shape({ ids: some(text) }),
    answer({ outcomes: some(among('unknown', 'pending', 'done', 'cancelled')) }),
  ],
  retryPendingOperations: onSome,
  cancelPendingOperations: onSome,
  listPeerStates: [shape({}), answer({ peers: some(peerState) })],
};
