import {
  quote,
  refusal,
  type Expression,
  type Lookup,
  type PeerLookup,
  type PushFieldsAction,
  type Schema,
  type SqlValue,
  type Subject,
  type Value,
} from '@redress/model';

// What look-ups, queries and pushes make of their matches, on the server and in a window.

export type Some<T> = readonly [T, ...T[]];

type MatchRules = Pick<Lookup, 'noMatch' | 'multipleMatches'>;

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): Some<T>[] {
  const groups = new Map<string, Some<T>>();
  for (const item of items) {
    const earlier = groups.get(keyOf(item));
    groups.set(keyOf(item), earlier ? [...earlier, item] : [item]);
  }
  return [...groups.values()];
}

/** The look-ups among some operands, grouped by the search that they make. */
export const lookupsBySearch = (operands: readonly Expression[]): Some<Lookup>[] =>
  grouped(
    operands.filter((it) => it.kind === 'lookup'),
    (it) => JSON.stringify([it.schema, it.qualification]),
  );

/** Each group is in the order of the operands. */
export const peerLookupsBySearch = (operands: readonly { kind: string }[]): Some<PeerLookup>[] =>
  grouped(
    operands.filter((it): it is PeerLookup => it.kind === 'peerLookup'),
    (it) => JSON.stringify([it.server, it.schema, it.qualification]),
  );

export const queriesByStatement = (operands: readonly Expression[]): Some<SqlValue>[] =>
  grouped(
    operands.filter((it) => it.kind === 'sql'),
    (it) => it.sql,
  );

export const rowsNeeded = (group: readonly MatchRules[]): number =>
  group.every((it) => it.multipleMatches === 'first') ? 1 : 2;

export function chosen<Row>(
  options: MatchRules,
  rows: readonly Row[],
  what: string,
  subject?: Subject,
): Row | undefined {
  if (rows.length === 0 && options.noMatch === 'error') throw refusal('noMatch', `${what} found nothing.`, subject);
  if (rows.length > 1 && options.multipleMatches === 'error') {
    throw refusal('multipleMatches', `${what} found more than one match.`, subject);
  }
  return rows.length > 1 && options.multipleMatches === 'null' ? undefined : rows[0];
}

export function chosenColumn(query: SqlValue, rows: readonly (readonly Value[])[]): Value {
  const row = chosen(query, rows, 'An SQL query');
  const value = row ? row[query.column - 1] : null;
  if (value === undefined) throw refusal('databaseFailed', `An SQL query has no column ${query.column}.`);
  return value;
}

/** What a push does once it has found so many entries. */
export function pushOutcome(
  { noMatch, matches }: PushFieldsAction,
  { name }: Schema,
  found: number,
): 'create' | 'set' | 'nothing' {
  const subject = { schema: name };
  if (found === 0) {
    if (noMatch === 'error') throw refusal('noMatch', `A push to schema ${quote(name)} found no entry.`, subject);
    return noMatch;
  }
  if (found > 1 && matches === 'error') {
    throw refusal('multipleMatches', `A push to schema ${quote(name)} found more than one entry.`, subject);
  }
  return matches === 'nothing' ? 'nothing' : 'set';
}
