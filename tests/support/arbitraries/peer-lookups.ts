import fc from 'fast-check';
import { among, answer, flag, kind, name, shape, size, some, text } from './basics.js';
import { condition, peerOperand } from './expressions.js';
import { value } from './values.js';
import { menuItems, peerMenuFields } from './workflow.js';

const wanted = fc.oneof(
  kind('values', { take: some(peerOperand), limit: size, forPicking: flag }),
  kind('menu', peerMenuFields, { only: text }),
);
const locale = shape({ zone: text }, { language: name, dateFormat: name });
const query = shape({ schema: text, locale, wanted }, { qualification: condition });
const rows = some(shape({ values: some(value), description: text }));
const answered = answer({ answer: shape({ rows, items: menuItems, more: flag }) });
const openSchemas = some(shape({ schema: text, access: among('read', 'write') }));
const greeting = shape({ serverName: text, version: text, openSchemas });
const problem = among(
  ...['notRegistered', 'disabled', 'noAddress', 'noSecret', 'unreachable', 'tls', 'credentials', 'noAnswer', 'refused'],
);

export const calls = {
  greetPeer: [shape({}), answer({ greeting })],
  answerPeerQuery: [shape({ query }), answered],
  relayPeerQuery: [shape({ peer: text, query }), answered],
  readForPeer: [shape({ peer: text, query }), answered],
  testPeer: [shape({ name: text }), answer({ test: shape({ text, milliseconds: size }, { problem, greeting }) })],
};
