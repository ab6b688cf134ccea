import {
  distributedStatuses,
  type CustodyCalls,
  type Delivered,
  type Delivery,
  type DeliveryPart,
  type FilePart,
  type PeerCalls,
  type Receipt,
  type UpdateTerms,
  type Whereabouts,
} from '@redress/model';
import * as internal from '../generated/index.redress.internal.v1.js';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { entryCustody, pendingKind } from './distributed-operations.js';
import { resolved } from './expressions.js';
import { fieldMapIn } from './mappings.js';
import { messages } from './messages.js';
import { values } from './values.js';

const isUuid = (given: string): given is string => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(given);
const uuid = map.narrowed(map.text, isUuid, 'is not a UUID');
const optionalUuid = map.narrowed(
  map.nonEmptyText,
  (given): given is string | undefined => given === undefined || isUuid(given),
  'is not a UUID',
);

const whereabouts = map.message<Whereabouts, wire.Whereabouts>({
  install: uuid,
  schemaId: map.count,
  schema: map.text,
  entryId: map.text,
});

const terms = map.message<UpdateTerms, wire.UpdateTerms>({
  map: fieldMapIn(resolved),
  update: map.enumeration(wire.UpdateTime),
  retrySeconds: map.count,
  enforcePatterns: map.flag,
  enforceRequired: map.flag,
});

const age = { epoch: map.count64, version: map.count64 };

const delivery = map.message<Delivery, wire.Delivery>({
  id: uuid,
  purpose: map.enumeration(wire.Purpose),
  sender: whereabouts,
  target: whereabouts,
  via: map.list(uuid),
  lineage: map.nonEmptyText,
  proof: map.nonEmptyText,
  deed: map.nonEmptyText,
  ...age,
  chain: map.list(whereabouts),
  masterAt: map.nonEmptyText,
  mapping: map.nonEmptyText,
  custom: map.option,
  skipPatterns: map.option,
  skipRequired: map.option,
  duplicateAction: map.optionalEnum(map.enumeration(wire.DuplicateAction)),
  match: map.nonEmptyText,
  matchValues: values,
  returnTerms: map.optional(terms),
});

const part = map.message<DeliveryPart, wire.DeliveryPart>({
  delivery: map.optional(delivery),
  values,
  last: map.option,
});

const receipt = map.optional(map.message<Receipt, wire.Receipt>({ entry: whereabouts, ...age }));

const delivered = map.message<Delivered, wire.Delivered>({
  receipt,
  missingFiles: map.list(uuid),
  unlinked: map.option,
});

const filePart = map.message<FilePart, wire.FilePart>({
  origin: optionalUuid,
  totalBytes: map.optional(map.count64),
  content: map.bytes,
});

export const peerService = service<PeerCalls, wire.PeerServiceDefinition>(wire.PeerServiceDefinition, 'dso-server', {
  identifyInstall: { request: map.message({}), response: map.message({ install: uuid, messages }) },
  deliverEntry: { request: map.message({ part }), response: map.message({ delivered, messages }) },
  deliverFile: { request: map.message({ part: filePart }), response: map.message({ messages }) },
  withdrawOffer: {
    request: map.message({ id: uuid, fromInstall: uuid, toInstall: uuid }),
    response: map.message({ receipt, messages }),
  },
});

const stored = { schemaId: map.count, entryId: map.text };
const named = { schema: map.text, entryId: map.text };

export const custodyService = service<CustodyCalls, internal.CustodyServiceDefinition>(
  internal.CustodyServiceDefinition,
  'entry-server',
  {
    queueOperations: {
      request: map.message({
        kind: pendingKind,
        user: map.text,
        schema: map.text,
        entryIds: map.list(map.text),
        mapping: map.nonEmptyText,
        peer: map.nonEmptyText,
        toSchema: map.nonEmptyText,
      }),
      response: map.message({ operationIds: map.list(uuid), messages }),
    },
    prepareDelivery: { request: map.message({ operationId: uuid, install: uuid }), response: map.message({ part }) },
    settleDelivery: {
      request: map.message({ operationId: uuid, deliveryId: uuid, receipt }),
      response: map.message({ messages }),
    },
    receiveDelivery: { request: map.message({ peer: map.text, part }), response: map.message({ delivered, messages }) },
    readFile: { request: map.message({ ...stored, origin: uuid }), response: map.message({ part: filePart }) },
    receiveFile: { request: map.message({ peer: map.text, part: filePart }), response: map.message({ messages }) },
    showStatus: {
      request: map.message({ ...stored, kind: pendingKind, status: map.word(distributedStatuses, 'status') }),
      response: map.message({ messages }),
    },
    stopUpdates: { request: map.message({ ...stored, link: uuid }), response: map.message({ messages }) },
    readCustody: {
      request: map.message({ ...named, token: map.nonEmptyText }),
      response: map.message({ custody: map.optional(entryCustody), messages }),
    },
    seizeEntry: { request: map.message({ ...named, user: map.text }), response: map.message({ messages }) },
    cutOffPeer: {
      request: map.message({ peer: map.text, user: map.text, schemaId: map.count, after: map.text }),
      response: map.message({ count: map.count, last: map.nonEmptyText, messages }),
    },
  },
);
