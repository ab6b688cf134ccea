import { execFile, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { promisify } from 'node:util';

export const hasSnmpTools = !spawnSync('snmptrap', ['--version']).error;

/** Runs `snmptrap` or `snmpinform`, without the machine's configuration. Resolves with whether it succeeded. */
export const snmpTool = (folder, program, args) =>
  promisify(execFile)(program, args, {
    env: { PATH: process.env.PATH, MIBS: '', SNMPCONFPATH: folder, SNMP_PERSISTENT_DIR: folder },
  }).then(
    () => true,
    () => false,
  );

const tagged = (tag, ...parts) => {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const length = body.length < 128 ? [body.length] : [0x82, body.length >> 8, body.length & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
};
const oid = (text) => tagged(6, [0x2b, ...text.split('.').slice(2).map(Number)]);

/** An SNMPv2c linkDown or linkUp for an interface. */
export function linkTrap(community, port, state = 'down') {
  const bindings = [
    tagged(0x30, oid('1.3.6.1.2.1.1.3.0'), tagged(0x43, [1])),
    tagged(0x30, oid('1.3.6.1.6.3.1.1.4.1.0'), oid(`1.3.6.1.6.3.1.1.5.${state === 'down' ? 3 : 4}`)),
    tagged(0x30, oid('1.3.6.1.2.1.2.2.1.1.1'), tagged(4, port)),
  ];
  const pdu = tagged(0xa7, tagged(2, [1]), tagged(2, [0]), tagged(2, [0]), tagged(0x30, ...bindings));
  return tagged(0x30, tagged(2, [1]), tagged(4, community), pdu);
}

export async function sendDatagrams(port, datagrams) {
  const socket = createSocket('udp4');
  for (const datagram of datagrams) await new Promise((sent) => socket.send(datagram, port, '127.0.0.1', sent));
  socket.close();
}
