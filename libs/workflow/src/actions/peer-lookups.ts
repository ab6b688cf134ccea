import type { Environment } from '@redress/language';
import {
  limits,
  quote,
  type Keyword,
  type PeerLookup,
  type PeerQuery,
  type Qualification,
  type Schema,
  type Value,
} from '@redress/model';
import { withKnownValues } from '../known-values.js';
import { chosen, rowsNeeded, type Some } from './matches.js';

/** These compare and calculate unlike their values. The peer works them out, in the zone that it is given. */
const ofTheDay: readonly Keyword[] = ['DATE', 'TIME', 'WEEKDAY'];

/** A search as it goes to a peer, for which `$Name$` is a field of `current`. */
export function searchAtPeer(
  { schema, qualification }: { readonly schema: string; readonly qualification?: Qualification },
  current: Schema,
  environment: Environment,
): Omit<PeerQuery, 'wanted'> {
  const scope = { schema: current, current, use: 'assignment' } as const;
  return {
    schema,
    qualification: qualification && withKnownValues(qualification, scope, environment, (it) => !ofTheDay.includes(it)),
    locale: environment.locale,
  };
}

/** One query for look-ups that make the same search. Its rows have a value for each. */
export function peerQueryFor(lookups: Some<PeerLookup>, current: Schema, environment: Environment): PeerQuery {
  const forPicking = lookups.some(({ multipleMatches }) => multipleMatches === 'pick');
  const take = lookups.map(({ take: it }) => (it.kind === 'peerName' ? it : { ...it, source: 'entry' as const }));
  return {
    ...searchAtPeer(lookups[0], current, environment),
    wanted: { kind: 'values', take, limit: forPicking ? limits.pickList : rowsNeeded(lookups), forPicking },
  };
}

/** The value of the look-up that is at `column` in its query. */
export function chosenAtPeer(lookup: PeerLookup, column: number, rows: readonly { values: readonly Value[] }[]): Value {
  const { schema, server } = lookup;
  const what = `A look-up in schema ${quote(schema)} of the peer ${quote(server)}`;
  return chosen(lookup, rows, what, { schema })?.values[column] ?? null;
}
