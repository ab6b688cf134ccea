import type {
  DistributedCalls,
  EntryCustody,
  PeerEntry,
  PeerState,
  PendingChoice,
  PendingOperation,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

export const pendingKind = map.enumeration(wire.PendingKind);

const operation = map.message<PendingOperation, wire.PendingOperation>({
  id: map.text,
  kind: pendingKind,
  state: map.enumeration(wire.PendingState),
  peer: map.text,
  schema: map.text,
  entryId: map.text,
  mapping: map.nonEmptyText,
  requestedBy: map.text,
  createTime: map.timestamp,
  attempts: map.count,
  nextTryTime: map.optional(map.timestamp),
  reason: map.nonEmptyText,
});

const peerEntry = map.message<PeerEntry, wire.PeerEntry>({ peer: map.text, schema: map.text, entryId: map.text });

export const entryCustody = map.message<EntryCustody, wire.EntryCustody>({
  role: map.enumeration(wire.CustodyRole),
  epoch: map.count64,
  masterAt: map.nonEmptyText,
  source: map.optional(peerEntry),
  returnsTo: map.optional(peerEntry),
  copies: map.list(peerEntry),
});

const peerState = map.message<PeerState, wire.PeerState>({
  peer: map.text,
  state: map.enumeration(wire.Reachability),
  lastContactTime: map.optional(map.timestamp),
  reason: map.nonEmptyText,
  waiting: map.count,
  failed: map.count,
  oldestTime: map.optional(map.timestamp),
});

const choice = map.message<PendingChoice, wire.RetryPendingOperationsRequest>({
  ids: map.list(map.text),
  all: map.option,
  peer: map.nonEmptyText,
  onlyFailed: map.option,
});

const entries = { schema: map.text, entryIds: map.list(map.text) };
const address = { schema: map.text, entryId: map.text };
const destination = { peer: map.nonEmptyText, toSchema: map.nonEmptyText };
const queued = { operationIds: map.list(map.text), messages };
const counted = { count: map.count, messages };

export const distributedService = service<DistributedCalls, wire.DistributedServiceDefinition>(
  wire.DistributedServiceDefinition,
  'dso-server',
  {
    transferEntries: {
      request: map.message({ ...entries, ...destination, mapping: map.nonEmptyText }),
      response: map.message(queued),
    },
    returnEntries: { request: map.message(entries), response: map.message(queued) },
    deleteCopies: { request: map.message({ ...entries, ...destination }), response: map.message(queued) },
    getCustody: {
      request: map.message(address),
      response: map.message({ custody: map.optional(entryCustody), messages }),
    },
    takeOverEntry: { request: map.message(address), response: map.message({ messages }) },
    abandonPeer: {
      request: map.message({ peer: map.text }),
      response: map.message({ takenOver: map.count, dropped: map.count, messages }),
    },
    listPendingOperations: {
      request: map.message({
        peer: map.nonEmptyText,
        schema: map.nonEmptyText,
        entryId: map.nonEmptyText,
        onlyFailed: map.option,
        ...pageRequest,
      }),
      response: map.message({ operations: map.list(operation), ...pageResponse }),
    },
    getOperationOutcomes: {
      request: map.message({ ids: map.list(map.text) }),
      response: map.message({ outcomes: map.list(map.enumeration(wire.OperationOutcome)), messages }),
    },
    retryPendingOperations: { request: choice, response: map.message(counted) },
    cancelPendingOperations: { request: choice, response: map.message(counted) },
    listPeerStates: { request: map.message({}), response: map.message({ peers: map.list(peerState), messages }) },
  },
);
