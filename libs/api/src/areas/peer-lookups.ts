import type {
  Locale,
  PeerAnswer,
  PeerGreeting,
  PeerLookupCalls,
  PeerQuery,
  PeerReadCalls,
  PeerRelayCalls,
  PeerTest,
  PeerTestCalls,
} from '@redress/model';
import * as internal from '../generated/index.redress.internal.v1.js';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { condition, peerOperand } from './expressions.js';
import { menuItems, peerMenuFields } from './menus.js';
import { messages } from './messages.js';
import { openSchema } from './peers.js';
import { value } from './values.js';

const query = map.message<PeerQuery, wire.PeerQuery>({
  schema: map.text,
  qualification: map.optional(condition),
  locale: map.message<Locale, wire.PeerLocale>({
    zone: map.text,
    language: map.nonEmptyText,
    dateFormat: map.nonEmptyText,
  }),
  wanted: map.oneOf<PeerQuery['wanted'], wire.WantedOfPeer>({
    values: map.message({ take: map.list(peerOperand), limit: map.count, forPicking: map.flag }),
    menu: map.message({ ...peerMenuFields, only: map.optional(map.text) }),
  }),
});

const answer = map.message<PeerAnswer, wire.PeerAnswer>({
  rows: map.list(map.message({ values: map.list(value), description: map.prose })),
  items: menuItems,
  more: map.flag,
});

const greeting = map.message<PeerGreeting, wire.PeerGreeting>({
  serverName: map.text,
  version: map.text,
  openSchemas: map.list(openSchema),
});

const test = map.message<PeerTest, wire.PeerTest>({
  problem: map.optionalEnum(map.enumeration(wire.PeerProblem)),
  text: map.prose,
  greeting: map.optional(greeting),
  milliseconds: map.count,
});

export const peerLookupService = service<PeerLookupCalls, wire.PeerLookupServiceDefinition>(
  wire.PeerLookupServiceDefinition,
  'dso-server',
  {
    greetPeer: { request: map.message({}), response: map.message({ greeting, messages }) },
    answerPeerQuery: { request: map.message({ query }), response: map.message({ answer, messages }) },
  },
);

export const peerTestService = service<PeerTestCalls, wire.PeerTestServiceDefinition>(
  wire.PeerTestServiceDefinition,
  'dso-server',
  { testPeer: { request: map.message({ name: map.text }), response: map.message({ test, messages }) } },
);

export const peerRelayService = service<PeerRelayCalls, internal.PeerRelayServiceDefinition>(
  internal.PeerRelayServiceDefinition,
  'dso-server',
  { relayPeerQuery: { request: map.message({ peer: map.text, query }), response: map.message({ answer, messages }) } },
);

export const peerReadService = service<PeerReadCalls, internal.PeerReadServiceDefinition>(
  internal.PeerReadServiceDefinition,
  'entry-server',
  { readForPeer: { request: map.message({ peer: map.text, query }), response: map.message({ answer, messages }) } },
);
