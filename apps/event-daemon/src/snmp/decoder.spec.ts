import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import snmp from 'net-snmp';
import { expect, it } from 'vitest';
import { Decoder } from './decoder.js';
import { usersSetting } from './users.js';

const [user] = usersSetting.parse('noc:SHA-256:auth-password:AES:privacy-password');
const newDecoder = () => new Decoder('8000000001020304', [], [user]);

async function trapFrom(changes, engineID = '8000000005060708') {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const options = { trapPort: socket.address().port, engineID };
  const session = snmp.createV3Session('127.0.0.1', { ...user, ...changes }, options);
  session.trap(snmp.TrapType.LinkDown, () => undefined);
  const [datagram] = await once(socket, 'message');
  session.close();
  socket.close();
  return datagram;
}

it.each([
  ['notification', {}],
  ['refused', { authKey: 'another-password' }],
  ['refused', { privKey: 'another-password' }],
  ['refused', { level: snmp.SecurityLevel.authNoPriv }],
  ['refused', { level: snmp.SecurityLevel.noAuthNoPriv }],
  ['refused', { level: snmp.SecurityLevel.noAuthNoPriv, name: '' }],
])('gives "%s" for an SNMPv3 trap whose user differs by %j', async (kind, changes) => {
  expect(newDecoder().decode(await trapFrom(changes)).kind).toBe(kind);
});

it('keeps keys only for the engines of senders that have proved themselves', async () => {
  const [good, bad] = [await trapFrom({}), await trapFrom({ authKey: 'another-password' }, '80000000aabbccdd')];
  const decoder = newDecoder();
  const keysAfter = (datagram) => {
    decoder.decode(datagram);
    decoder.decode(Buffer.alloc(0));
    const names = [];
    for (const name in snmp.Authentication.authToKeyCache) names.push(name);
    return names;
  };
  expect(keysAfter(bad)).toHaveLength(0);
  expect(keysAfter(good)).toHaveLength(2);
});
