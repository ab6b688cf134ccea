import { setImmediate as giveWay } from 'node:timers/promises';
import { capitalsMark, extractFrom, stemMark, type Sought } from '@redress/language';
import { byteCount, type CallContext, type Extract, type TextHit } from '@redress/model';
import { readHitTexts, readWholeText, type HitText, type Ranked, type TextSearch, type Work } from '@redress/store';

/** How much of long texts one page reads to find its hits. Once it is spent, an extract comes from a text's start. */
const bytesForPage = 16 * 1024 * 1024;

/** The index says which of a text's words have a stem that was asked for, so no text has to be stemmed. */
function soughtIn({ forms: found }: HitText, { terms, lexicon }: TextSearch): Sought {
  const formsOf = (word: string) =>
    lexicon
      .stemsOf(word)
      .flatMap((stem) => [
        stem,
        ...found
          .filter(([marked, form]) => marked === stemMark + stem && ![stemMark, capitalsMark].includes(form.charAt(0)))
          .map(([, form]) => form),
      ]);
  const words = terms.flat(2).flatMap((slot) => (slot.kind === 'word' ? slot.text : []));
  const forms = new Map(words.map((word) => [word, new Set(formsOf(word))]));
  return { terms, caseSensitive: lexicon.caseSensitive, forms };
}

/** Gives a page of ranked entries their titles and extracts. */
export async function showHits(
  work: Work,
  context: CallContext,
  search: TextSearch,
  ranked: readonly Ranked[],
): Promise<TextHit[]> {
  const found = [];
  for (const searched of search.schemas) {
    const { schema } = searched.matches.scope;
    const ids = ranked.filter(({ schemaId }) => schemaId === schema.id).map(({ entryId }) => entryId);
    if (ids.length === 0) continue;
    found.push({ searched, schema, entries: await readHitTexts(work, context, search, searched, ids) });
  }

  const hits: TextHit[] = [];
  let bytesLeft = bytesForPage;
  for (const { schemaId, entryId, weight } of ranked) {
    const place = found.find(({ schema }) => schema.id === schemaId);
    const entry = place?.entries.get(entryId);
    if (!place || !entry) continue;

    const extracts: Extract[] = [];
    for (const text of entry.texts) {
      const sought = soughtIn(text, search);
      const isWhole = byteCount(text.start) >= text.bytes;
      let runs = extractFrom(text.start, sought, { isWhole });
      if (!isWhole && !runs.some(({ hit }) => hit) && text.bytes <= bytesLeft) {
        bytesLeft -= text.bytes;
        runs = extractFrom((await readWholeText(work, context, place.searched, entryId, text)) ?? '', sought);
      }
      if (runs.length > 0) extracts.push({ fieldId: text.field.id, field: text.field.name, runs });
      if (text.start.length > 1000) await giveWay();
    }
    hits.push({ schema: place.schema.name, entryId, title: entry.title.replace(/\s+/g, ' '), weight, extracts });
  }
  return hits;
}
