import { parsePattern, type Pattern, type Position } from '../like.js';
import { foldCase, foldRanges, type CodeRange } from '../values/letter-case.js';
import {
  anyWord,
  distinctTerms,
  phraseOf,
  slotOf,
  type Phrase,
  type SearchTerm,
  type Slot,
  type TermRules,
} from './search-terms.js';
import { withoutAccents, wordsIn } from './words.js';

const anyRun = { kind: 'anyRun' } as const;

/** Literal text, or a wildcard. */
type Piece = string | Exclude<Position, { kind: 'character' }> | typeof anyRun;

/** A spaced word with its wildcards, or an unspaced character. */
type Token = readonly Piece[] | Slot;

/** The members of ranges are looked at one by one, unless a range or all of a pattern's together have more than this. */
const mostMembers = { inRange: 256, inPattern: 1024 };

const sizeOf = ([first, last]: CodeRange) => last - first + 1;

function largestRangeIn(pattern: Pattern): number {
  const sizes = pattern.flat().flatMap((at) => (at.kind === 'set' ? at.ranges.map(sizeOf) : []));
  const members = sizes.filter((size) => size <= mostMembers.inRange).reduce((sum, size) => sum + size, 0);
  return members <= mostMembers.inPattern ? mostMembers.inRange : 1;
}

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
const spelled = (text: string, rules: TermRules) => (rules.fullTextCaseSensitive ? text : foldCase(text));

/** A set whose members are all spelled alike, such as `[eÉ]`, is that letter. One of punctuation splits words. */
function setPiece(set: Extract<Position, { kind: 'set' }>, largestRange: number, rules: TermRules): Piece {
  const small = set.ranges.filter((range) => sizeOf(range) <= largestRange);
  const members = small.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) =>
      spelled(withoutAccents(String.fromCodePoint(first + at)), rules),
    ),
  );
  const spellings = [...new Set(members)];
  if (!set.negated && small.length === set.ranges.length && spellings.length <= 1) return spellings[0] || ' ';

  const plain = spellings.filter((it) => /^.$/su.test(it)).map((it): CodeRange => [codeOf(it), codeOf(it)]);
  const ranges = [...set.ranges, ...plain];
  return { ...set, ranges: rules.fullTextCaseSensitive ? ranges : foldRanges(ranges) };
}

/** The pieces between the commas. */
function alternativesIn(pattern: Pattern, rules: TermRules): Piece[][] {
  const largestRange = largestRangeIn(pattern);
  let pieces: Piece[] = [];
  const alternatives = [pieces];
  for (const [index, stretch] of pattern.entries()) {
    if (index > 0) pieces.push(anyRun);
    for (const at of stretch) {
      const piece = at.kind === 'character' ? at.character : at.kind === 'set' ? setPiece(at, largestRange, rules) : at;
      if (piece === ',') alternatives.push((pieces = []));
      else pieces.push(piece);
    }
  }
  return alternatives;
}

function withJoinedText(pieces: readonly Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') joined[joined.length - 1] = last + piece;
    else joined.push(piece);
  }
  return joined;
}

function tokensIn(pieces: readonly Piece[], rules: TermRules): Token[] {
  const tokens: Token[] = [];
  let open: Piece[] | undefined;
  const extend = (piece: Piece) => {
    if (!open) tokens.push((open = []));
    open.push(piece);
  };
  for (const piece of withJoinedText(pieces)) {
    if (typeof piece !== 'string') {
      extend(piece);
      continue;
    }
    let reached = 0;
    for (const word of wordsIn(piece)) {
      if (word.start > 0 || word.unspaced) open = undefined;
      if (word.unspaced) tokens.push(slotOf(word, rules));
      else extend(spelled(word.written, rules));
      reached = word.end;
    }
    if (reached < piece.length) open = undefined;
  }
  return tokens;
}

const isSpecific = (piece: Piece) => typeof piece === 'string' || piece.kind === 'set';
const isWord = (token: Token) => 'kind' in token || token.some(isSpecific);

function patternOf(pieces: readonly Piece[]): Pattern {
  const stretches: Position[][] = [[]];
  for (const piece of pieces) {
    const stretch = stretches.at(-1) ?? [];
    if (typeof piece !== 'string' && piece.kind === 'anyRun') stretches.push([]);
    else if (typeof piece !== 'string') stretch.push(piece);
    else for (const character of piece) stretch.push({ kind: 'character', character });
  }
  return stretches;
}

function slotsOf(token: Token, before: Token | undefined): Slot[] {
  if ('kind' in token) return [token];
  // Among unspaced characters each `_` is a position of its own.
  if (!isWord(token)) return before && 'kind' in before ? token.map(() => anyWord) : [anyWord];
  const [text, second] = token;
  if (typeof text === 'string' && token.length === 1) return [{ kind: 'word', text }];
  if (typeof text === 'string' && token.length === 2 && second === anyRun) return [{ kind: 'prefix', text }];
  return [{ kind: 'pattern', pattern: patternOf(token) }];
}

/** Gives the first word a leading `%` or takes it away, and the last a trailing one. Undefined leaves an end as it is. */
function withEnds(tokens: readonly Token[], leading: boolean | undefined, trailing: boolean | undefined): Token[] {
  return tokens.map((token, at) => {
    if ('kind' in token) return token;
    let pieces = token;
    if (at === 0 && leading !== undefined) {
      pieces = [...(leading ? [anyRun] : []), ...pieces.slice(pieces[0] === anyRun ? 1 : 0)];
    }
    if (at === tokens.length - 1 && trailing !== undefined) {
      pieces = [...pieces.slice(0, pieces.at(-1) === anyRun ? -1 : undefined), ...(trailing ? [anyRun] : [])];
    }
    return pieces;
  });
}

const ends: Record<TermRules['fullTextMatch'], readonly [leading?: boolean, trailing?: boolean]> = {
  forceBoth: [true, true],
  forceTrailing: [false, true],
  ignoreLeading: [false],
  remove: [false, false],
  unchanged: [],
};

function phraseFrom(all: readonly Token[], rules: TermRules): Phrase | undefined {
  const tokens = all.slice(all.findIndex(isWord), all.findLastIndex(isWord) + 1);
  const phrase = (some: readonly Token[]) =>
    phraseOf(
      some.flatMap((token, at) => slotsOf(token, some[at - 1])),
      rules,
    );
  const [leading, trailing] = ends[rules.fullTextMatch];
  // A wildcard that the setting adds does not bring a stop word back.
  const asWritten = withEnds(tokens, leading ? undefined : leading, trailing ? undefined : trailing);
  return phrase(asWritten) && phrase(withEnds(tokens, leading, trailing));
}

/** In a text an underscore splits words, so `ERR_TIMEOUT` is also read as a phrase. */
function readingsOf(pieces: readonly Piece[]): (readonly Piece[])[] {
  const isUnderscore = (piece: Piece) => typeof piece !== 'string' && piece.kind === 'any';
  const [first, last] = [pieces.findIndex(isSpecific), pieces.findLastIndex(isSpecific)];
  const splits = pieces.slice(first, last).some(isUnderscore);
  return splits ? [pieces, pieces.map((piece) => (isUnderscore(piece) ? ' ' : piece))] : [pieces];
}

/**
 * What LIKE asks of a full-text index: any of these terms, which is nothing if there are only stop words. Undefined if
 * the pattern has no word at all, such as `%` or `%@%`, which only a plain LIKE can answer.
 */
export function likeTerms(pattern: string, rules: TermRules): SearchTerm[] | undefined {
  const alternatives = alternativesIn(parsePattern(pattern, { caseSensitive: true, brackets: true }), rules)
    .map((pieces) => readingsOf(pieces).map((reading) => tokensIn(reading, rules)))
    .map((readings) => readings.filter((tokens) => tokens.some(isWord)))
    .filter((readings) => readings.length > 0);
  if (alternatives.length === 0) return undefined;
  const terms = alternatives.map((readings) =>
    readings.map((tokens) => phraseFrom(tokens, rules)).filter((phrase) => phrase !== undefined),
  );
  return distinctTerms(terms.filter((term) => term.length > 0));
}
