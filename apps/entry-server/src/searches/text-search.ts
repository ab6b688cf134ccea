import { createHash } from 'node:crypto';
import { accessOf, nobody, requireAccess, type SchemaAccess } from '@redress/access';
import { typedTerms } from '@redress/language';
import {
  badPageToken,
  excerpt,
  fullTextFields,
  limits,
  quote,
  refusal,
  warning,
  type Message,
  type Outcome,
  type SearchText,
  type TextHits,
} from '@redress/model';
import { countHits, rankEntries, readLexicon, type Caller, type Ranked, type Work } from '@redress/store';
import { z } from 'zod';
import { visibleEntries } from './matches.js';
import { showHits } from './text-hits.js';
import { obstacleFor } from './word-search.js';

const usualPageSize = 20;

export function assertIndexUsable(caller: Caller): void {
  const obstacle = obstacleFor(caller);
  if (obstacle === 'off') throw refusal('fullTextOff', 'The full-text index is off, and this search needs it.');
  if (obstacle === 'noSeat')
    throw refusal('noFullTextLicence', 'You have no full-text seat, and this search needs one.');
}

/** A join's entries are made of its members', so it would only find them again. */
function schemasFor({ principal, catalog }: Caller, names: readonly string[]): SchemaAccess[] {
  if (names.length === 0) {
    return catalog.schemas
      .all()
      .map((schema) => accessOf(principal, schema))
      .filter(({ visible }) => visible);
  }
  return [...new Set(names)].map((name) => {
    const access = requireAccess(principal, catalog.schema(name));
    if (access.schema.isRegular) return access;
    throw refusal('unsupported', `Schema ${quote(name)} has no entries of its own to search.`, { schema: name });
  });
}

const tokenShape = z.tuple([z.string(), z.int32(), z.int32().positive(), z.string().regex(/^[^\0]*$/)]);

const identityOf = ({ text, schemas, prefix = false }: SearchText) =>
  createHash('sha256')
    .update(JSON.stringify([text, schemas, prefix]))
    .digest('base64url')
    .slice(0, 12);

const tokenAfter = (request: SearchText, { weight, schemaId, entryId }: Ranked) =>
  Buffer.from(JSON.stringify([identityOf(request), weight, schemaId, entryId])).toString('base64url');

function placeIn(request: SearchText): Ranked | undefined {
  if (!request.pageToken) return undefined;
  try {
    const token: unknown = JSON.parse(Buffer.from(request.pageToken, 'base64url').toString());
    const [identity, weight, schemaId, entryId] = tokenShape.parse(token);
    if (identity === identityOf(request)) return { weight, schemaId, entryId };
  } catch {
    // Not a token at all, which gets the same answer as one from another search.
  }
  throw badPageToken();
}

function pageSizeFor({ catalog }: Caller, { pageSize = 0 }: SearchText): number {
  if (pageSize > limits.hitsInPage) {
    throw refusal('pastLimit', `A page holds at most ${limits.hitsInPage} hits, not ${pageSize}.`);
  }
  return Math.min(pageSize || usualPageSize, catalog.settings.maxEntriesPerList || Infinity);
}

function ignoredWarning(words: readonly string[]): Message {
  const value = excerpt(words.join(', ').replace(/\p{Cc}/gu, ' '));
  return warning('wordsIgnored', `Stop words are not searched for: ${value}.`, { value });
}

const cutWarning = (schema: string) =>
  warning(
    'cutByServer',
    `Of the hits in schema ${quote(schema)}, only the last ${limits.rankedEntries} are ranked. More words narrow the search.`,
    { schema },
  );

export async function searchText(caller: Caller, work: Work, request: SearchText): Promise<TextHits & Outcome> {
  const { catalog, context } = caller;
  const window = { limit: pageSizeFor(caller, request), after: placeIn(request) };
  const { terms, ignored } = typedTerms(request.text, catalog.settings, request);
  const messages = ignored.length > 0 ? [ignoredWarning(ignored)] : [];

  const readable = schemasFor(caller, request.schemas)
    .filter(({ rowGrant }) => rowGrant !== nobody)
    .map((access) => ({
      access,
      homes: fullTextFields(access.schema)
        .filter((field) => access.viewGrant(field) !== nobody)
        .map((field) => ({ schema: access.schema, field })),
    }));
  const homes = readable.flatMap((it) => it.homes);
  if (terms.length === 0 || homes.length === 0) return { hits: [], total: request.count ? 0 : undefined, messages };

  const lexicon = await readLexicon(work, context, homes, terms, catalog.settings.fullTextCaseSensitive);
  const incomplete = homes
    .filter((home) => !lexicon.isComplete(home))
    .map(({ schema, field }) => schema.mention(field));
  if (incomplete.length > 0) {
    const text = `Not searched, as the index is still being built: ${excerpt(incomplete.join('; '))}.`;
    messages.push(warning('fieldsNotSearched', text));
  }
  const schemas = readable.flatMap(({ access, homes }) => {
    const fields = homes.filter((home) => lexicon.isComplete(home)).map(({ field }) => field);
    return fields.length > 0 ? { matches: visibleEntries(caller, access), fields } : [];
  });

  const search = { schemas, terms, lexicon };
  const { ranked, more, cut } = await rankEntries(work, context, search, window);
  const last = more ? ranked.at(-1) : undefined;
  const isAll = !more && !window.after;
  return {
    hits: await showHits(work, context, search, ranked),
    nextPageToken: last && tokenAfter(request, last),
    total: request.count ? (isAll ? ranked.length : await countHits(work, context, search)) : undefined,
    messages: [...messages, ...cut.map((id) => cutWarning(catalog.schemas.get(id)?.name ?? ''))],
  };
}
