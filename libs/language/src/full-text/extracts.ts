import type { TextRun } from '@redress/model';
import { foldCase } from '../values/letter-case.js';
import type { Phrase, SearchTerm, Slot } from './search-terms.js';
import { longestWord, withoutAccents, wordsIn, type Word } from './words.js';

/** What to mark in texts. Terms that were typed have no patterns, and a pattern marks nothing. */
export interface Sought {
  readonly terms: readonly SearchTerm[];
  readonly caseSensitive: boolean;
  /** For a folded word, the others that count as the same. */
  readonly forms: ReadonlyMap<string, ReadonlySet<string>>;
}

interface Hit {
  readonly term: number;
  readonly start: number;
  readonly end: number;
}

// In UTF-16 units.
const extractLength = 200;
const longestExtract = 400;
const leadIn = 50;
const sliceLength = 4000;
const sliceOverlap = 1000;

/** Reading words is slow, so a long text is sifted first, and only so many of its slices are read. */
const mostSlices = 6;

function fills(slot: Slot, word: Word | undefined, { caseSensitive, forms }: Sought): boolean {
  if (!word || slot.kind === 'pattern') return false;
  if (slot.kind === 'anyWord') return true;
  if (slot.kind === 'unspaced') return slot.pair === undefined ? word.folded === slot.text : word.pair === slot.pair;
  const spelling = caseSensitive ? word.written : word.folded;
  if ((slot.kind === 'prefix' || slot.orLonger) && spelling.startsWith(slot.text)) return true;
  return spelling === slot.text || (forms.get(slot.text)?.has(spelling) ?? false);
}

/** The first place from `at` on that is not inside a word, if one is near. A piece of a word could pass for a hit. */
function edgeFrom(text: string, at: number): number {
  if (at <= 0) return 0;
  return at + Math.max(0, text.slice(at, at + longestWord).search(/[^\p{L}\p{N}\p{M}\p{Cs}]/u));
}

/** In order of their starts. */
function hitsIn(text: string, from: number, to: number, sought: Sought): Hit[] {
  const words = [...wordsIn(text.slice(from, to))];
  return words.flatMap((first, at) =>
    sought.terms.flatMap((readings, term) => {
      const phrase = readings.find((slots) => slots.every((slot, next) => fills(slot, words[at + next], sought)));
      const last = phrase && words[at + phrase.length - 1];
      return last ? { term, start: from + first.start, end: from + last.end } : [];
    }),
  );
}

/** A quick test that passes every slice with a hit, and few others. */
function sieveFor({ terms, forms }: Sought): (slice: string) => boolean {
  const needleOf = (slot: Slot): RegExp[] => {
    if (slot.kind === 'unspaced') return [new RegExp(slot.pair ?? slot.text)];
    if (!('text' in slot)) return [];
    const spellings = [foldCase(slot.text), ...(forms.get(slot.text) ?? [])].join('|');
    const end = slot.kind === 'word' && !slot.orLonger ? '(?![a-z\\d])' : '';
    return [new RegExp(`(?<![a-z\\d])(?:${spellings})${end}`)];
  };
  const phrases = terms.flat().map((phrase: Phrase) => phrase.flatMap(needleOf));
  const foreignLetters = /(?:(?!\p{ASCII})[\p{L}\p{N}\p{M}\p{Cf}]){1,64}/gu;
  return (slice) => {
    const folded = foldCase(/[\u0080-\uFFFF]/.test(slice) ? slice.replace(foreignLetters, withoutAccents) : slice);
    return phrases.some((needles) => needles.every((needle) => needle.test(folded)));
  };
}

const termsAmong = (hits: readonly Hit[]) => new Set(hits.map(({ term }) => term)).size;

/** The hits of the first stretch that has the most terms. */
function bestStretch(hits: readonly Hit[], all: number): Hit[] {
  let best: Hit[] = [];
  for (const [at, { start }] of hits.entries()) {
    let end = at + 1;
    while ((hits[end]?.end ?? Infinity) <= start + extractLength - leadIn) end++;
    const stretch = hits.slice(at, end);
    if (termsAmong(stretch) > termsAmong(best)) best = stretch;
    if (termsAmong(best) === all) break;
  }
  return best;
}

/** Moves a cut towards `limit`: to a blank if one is near, and in any case out of a character. */
function cutNear(text: string, cut: number, limit: number): number {
  if (cut <= 0 || cut >= text.length) return Math.max(0, Math.min(cut, text.length));
  const step = Math.sign(limit - cut);
  for (let at = cut; at !== limit && Math.abs(at - cut) < 20; at += step) if (/\s/.test(text.charAt(at))) return at;
  let at = cut;
  while (at !== limit && /[\p{M}\uDC00-\uDFFF]/u.test(text.charAt(at))) at += step;
  return at;
}

function runsOf(text: string, from: number, to: number, hits: readonly Hit[], isWhole: boolean): TextRun[] {
  const runs: { text: string; hit: boolean }[] = [];
  const add = (part: string, hit: boolean) => {
    const last = runs.at(-1);
    if (last?.hit === hit) last.text += part;
    else if (part !== '') runs.push({ text: part, hit });
  };
  let reached = from;
  const plainUpTo = (end: number) => {
    const part = text.slice(reached, end);
    return reached === from ? part.trimStart() : part;
  };
  if (from > 0) add('…', false);
  for (const { start, end } of hits.filter((hit) => hit.end > from && hit.start < to)) {
    add(plainUpTo(start), false);
    add(text.slice(Math.max(start, reached), Math.min(end, to)), true);
    reached = Math.max(reached, Math.min(end, to));
  }
  add(plainUpTo(to).trimEnd(), false);
  if (to < text.length || !isWhole) add('…', false);
  return runs.map((run) => ({ ...run, text: run.text.replace(/\s+/g, ' ').toWellFormed() }));
}

/**
 * One line of a text: around the place with the most terms, or else from its start. `isWhole` is false if `text` is only
 * the start of the value.
 */
export function extractFrom(text: string, sought: Sought, { isWhole = true } = {}): TextRun[] {
  const mayHit = text.length > sliceLength ? sieveFor(sought) : () => true;
  let best: Hit[] = [];
  for (let from = 0, read = 0; from < text.length && read < mostSlices; from += sliceLength) {
    const [start, end] = [edgeFrom(text, from - sliceOverlap), edgeFrom(text, from + sliceLength)];
    if (!mayHit(text.slice(start, end))) continue;
    read++;
    const stretch = bestStretch(hitsIn(text, start, end, sought), sought.terms.length);
    if (termsAmong(stretch) > termsAmong(best)) best = stretch;
    if (termsAmong(stretch) === sought.terms.length) break;
  }

  const first = best[0]?.start ?? 0;
  const last = Math.min(Math.max(first, ...best.map(({ end }) => end)), first + longestExtract - leadIn);
  const from = cutNear(text, Math.min(first - leadIn, text.length - extractLength), first);
  const to = cutNear(text, Math.max(from + extractLength, last), last);
  const seen = hitsIn(text, edgeFrom(text, from - sliceOverlap), edgeFrom(text, to + sliceOverlap), sought);
  return runsOf(text, from, to, seen, isWhole);
}
