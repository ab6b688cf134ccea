// Control characters can drive a terminal, and the overrides of direction can make one text look like another.
const unsafe = /[\p{Cc}\p{Surrogate}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const shortEscapes: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Anyone's text, fit to be shown on one line of a terminal. */
export const safeLine = (text: string): string =>
  text.replace(unsafe, (character) => shortEscapes[character] ?? escaped(character));

/** As `safeLine`, for a place that has room for several lines. */
export const safeLines = (text: string): string[] => text.replaceAll('\t', '    ').split(/\r?\n/).map(safeLine);

/** JSON on one line. It reads back to the same data, and is as safe to show. */
export const safeJson = (data: unknown): string => JSON.stringify(data).replace(unsafe, escaped);
