import { operandsOf } from '@redress/language';
import { directoryNames, quote, rulesOf, type DistributedMapping } from '@redress/model';

/** What a mapping has that no mapping may, as a noun phrase. */
export function obstacleTo({ map, returnMap, fromSchema, transferMode }: DistributedMapping): string | undefined {
  const operands = [map, returnMap].flatMap(rulesOf).flatMap(({ value }) => [...operandsOf(value)]);
  if (operands.some(({ kind }) => kind === 'lookup' || kind === 'peerLookup' || kind === 'process' || kind === 'sql'))
    return 'a rule with a look-up, a process or SQL';
  // The peer would decide who is an administrator here, or take away those who are.
  const givesAway = transferMode === 'ownership' || transferMode === 'copyAndDelete';
  if (givesAway && directoryNames.includes(fromSchema))
    return `a mode that gives away entries of schema ${quote(fromSchema)}, of which only copies can be sent`;
  return undefined;
}
