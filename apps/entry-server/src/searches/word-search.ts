import { warning, type Message, type Search } from '@redress/model';
import {
  lookUpLikes,
  markedLikesIn,
  wordLikesIn,
  type Caller,
  type MarkedLike,
  type Matches,
  type Meter,
  type Work,
} from '@redress/store';

export interface SearchCall {
  readonly caller: Caller;
  readonly work: Work;
  readonly meter: Meter;
}

/** Why the caller's searches cannot use the full-text index, if they cannot. */
export function obstacleFor({ catalog, principal }: Caller): 'off' | 'noSeat' | undefined {
  if (!catalog.settings.fullTextEnabled) return 'off';
  return principal.user.fullTextLicence === 'none' ? 'noSeat' : undefined;
}

const reasons = {
  off: 'the full-text index is off',
  noSeat: 'you have no full-text seat',
  incomplete: 'its full-text index is still being built',
};

/** A plain LIKE finds much the same as the index does for `%text%`, so that needs no warning. */
function fallbackWarnings({ scope: { schema } }: Matches, likes: Iterable<MarkedLike>, reason: keyof typeof reasons) {
  const fields = new Set<MarkedLike['field']>();
  for (const { field, pattern } of likes) if (!/^%[^,]*%$/.test(pattern)) fields.add(field);
  return [...fields].map((field) => {
    const text = `The ${schema.mention(field)} was matched as a whole, not word by word, as ${reasons[reason]}.`;
    return warning('searchedWithoutIndex', text, schema.subject(field));
  });
}

/** Counts a call's search of the index, and its time, in the server's statistics. */
export async function metered<T>({ counts }: Meter, search: () => Promise<T>): Promise<T> {
  const began = performance.now();
  try {
    return await search();
  } finally {
    counts.FTS_SRCH_COUNT++;
    counts.FTS_SRCH_TIME += performance.now() - began;
  }
}

/** Runs a caller's checked search, with its LIKEs on full-text fields answered by the index wherever they can be. */
export async function withWordSearch<Query extends Matches, Result>(
  { caller, work, meter }: SearchCall,
  { plainLike }: Search,
  query: Query,
  search: (query: Query, warnings: Message[]) => Promise<Result>,
): Promise<Result> {
  const { settings } = caller.catalog;
  if (plainLike) return search(query, []);
  const obstacle = obstacleFor(caller);
  if (obstacle) return search(query, fallbackWarnings(query, markedLikesIn(query), obstacle));
  if (markedLikesIn(query).next().done) return search(query, []);

  return metered(meter, async () => {
    const { indexed, incomplete } = await lookUpLikes(work, caller.context, wordLikesIn(query, settings), settings);
    return search({ ...query, indexed }, fallbackWarnings(query, incomplete, 'incomplete'));
  });
}
