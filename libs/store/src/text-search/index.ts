export { readHitTexts, readWholeText, type HitText, type HitTexts } from './hit-texts.js';
export { lookUpLikes } from './indexed-likes.js';
export { readLexicon } from './lexicon.js';
export { countHits, rankEntries, type Ranked, type SearchedSchema, type TextSearch } from './ranked-entries.js';
export { markedLikesIn, wordLikesIn, type MarkedLike } from './word-likes.js';
