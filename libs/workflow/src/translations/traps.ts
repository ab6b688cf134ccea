import type { Trap } from '@redress/model';

// RFC 3584 gives the rules by which the enterprise and the two numbers of SNMPv1 go into one OID, and come out again.
const standardTraps = '1.3.6.1.6.3.1.1.5';
const standardNames = ['coldStart', 'warmStart', 'linkDown', 'linkUp', 'authenticationFailure', 'egpNeighborLoss'];
const enterpriseSpecific = standardNames.length;

const standardOid = (generic: number) => `${standardTraps}.${generic + 1}`;
const genericsByOid = new Map(standardNames.map((_, generic) => [standardOid(generic), generic]));

export const isOid = (text: string): boolean => /^[\d.]+$/.test(text) && !text.split('.').includes('');

/** Net-SNMP prints an OID with a dot at the start. */
export const withoutLeadingDot = (oid: string): string => oid.replace(/^\./, '');

export const trapOidOf = (enterprise: string, generic: number, specific: number): string =>
  generic >= 0 && generic < enterpriseSpecific ? standardOid(generic) : `${enterprise}.0.${specific}`;

/** The OID for the name of a standard trap. Anything else is taken for an OID. */
export function trapOidNamed(name: string): string {
  const generic = standardNames.indexOf(name);
  return generic < 0 ? withoutLeadingDot(name) : standardOid(generic);
}

export const genericOf = ({ oid }: Trap): number => genericsByOid.get(oid) ?? enterpriseSpecific;

export const specificOf = ({ oid }: Trap): string =>
  genericsByOid.has(oid) ? '0' : oid.slice(oid.lastIndexOf('.') + 1);

export const trapNameOf = (trap: Trap): string => standardNames[genericOf(trap)] ?? trap.oid;

export function enterpriseOf({ oid, enterprise }: Trap): string {
  if (enterprise) return enterprise;
  return genericsByOid.has(oid) ? standardTraps : oid.slice(0, Math.max(oid.lastIndexOf('.'), 0)).replace(/\.0$/, '');
}
