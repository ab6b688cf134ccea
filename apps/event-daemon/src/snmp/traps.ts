import { isUtf8 } from 'node:buffer';
import type { Binding, BindingType, Trap } from '@redress/model';
import { isOid, trapOidOf } from '@redress/workflow';
import snmp, { type Pdu, type Varbind } from 'net-snmp';

const uptime = '1.3.6.1.2.1.1.3.0';
const trapOid = '1.3.6.1.6.3.1.1.4.1.0';
const trapEnterprise = '1.3.6.1.6.3.1.1.4.3.0';
// A forwarder adds these two. Each further one that snmptrapd passes through adds the address again, one index on.
const isTrapAddress = ({ oid }: Binding) => oid.startsWith('1.3.6.1.6.3.18.1.3.');
const isCommunity = ({ oid }: Binding) => oid.startsWith('1.3.6.1.6.3.18.1.4.');

const { ObjectType: types } = snmp;
const plainTypes = new Map<number, BindingType>([
  [types.Boolean, 'integer'],
  [types.Integer, 'integer'],
  [types.OID, 'oid'],
  [types.IpAddress, 'ipAddress'],
  [types.Counter, 'counter'],
  [types.Gauge, 'gauge'],
  [types.TimeTicks, 'timeTicks'],
]);

const hex = (bytes: Buffer) => bytes.toString('hex').replace(/..(?!$)/g, '$&:');

function octets(bytes: Buffer): Omit<Binding, 'oid'> {
  // Agents that are written in C often send a string with its terminator.
  const text = bytes.toString().replace(/(?<=.)\0$/s, '');
  const isText = isUtf8(bytes) && !/(?![\t\r\n])\p{Cc}/u.test(text);
  return isText ? { type: 'text', value: text } : { type: 'bytes', value: hex(bytes) };
}

function bindingOf({ oid, type, value }: Varbind): Binding {
  if (value === null) return { oid, type: 'null', value: '' };
  if (!Buffer.isBuffer(value)) {
    return { oid, type: plainTypes.get(type) ?? 'text', value: String(typeof value === 'boolean' ? +value : value) };
  }
  if (type === types.OctetString) return { oid, ...octets(value) };
  if (type !== types.Counter64) return { oid, type: type === types.Opaque ? 'opaque' : 'bytes', value: hex(value) };
  return { oid, type: 'counter64', value: String(BigInt(`0x0${value.subarray(-8).toString('hex')}`)) };
}

/** Undefined if it does not say which trap it is. `sender` is the address that it came from. */
export function trapIn(pdu: Pdu, sender: string): Trap | undefined {
  const all = pdu.varbinds.map(bindingOf);
  const oidAt = (wanted: string) => all.find(({ oid, type }) => oid === wanted && type === 'oid')?.value;
  const { enterprise = oidAt(trapEnterprise) ?? '', generic = 0, specific = 0, agentAddr } = pdu;
  const oid = pdu.type === snmp.PduType.Trap ? trapOidOf(enterprise, generic, specific >>> 0) : oidAt(trapOid);
  if (oid === undefined || !isOid(oid)) return undefined;

  const forwarded = all.filter((it) => isTrapAddress(it) && it.type === 'ipAddress').map(({ value }) => value);
  const source = [agentAddr, ...forwarded].find((address) => address && address !== '0.0.0.0') ?? sender;
  const bindings = all.filter(
    (it) => ![uptime, trapOid, trapEnterprise].includes(it.oid) && !isTrapAddress(it) && !isCommunity(it),
  );
  return { kind: 'trap', source, oid, enterprise, bindings };
}
