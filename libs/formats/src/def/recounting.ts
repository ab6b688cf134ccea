import { utf8 } from './character-sets.js';
import type { Attribute } from './continuation.js';

const proseLabel = /^(name|label|owner|last-changed|description|change-diary|command|data|data-mapping)$|-text$/;
const isAscii = (text: string): boolean => Buffer.byteLength(text) === text.length;

export const mayHoldLengths = (label: string): boolean => !proseLabel.test(label);

/**
 * A value whose layout we do not know, with the lengths of its strings in UTF-8. Only strings with characters beyond
 * ASCII change. The length of one is the nearest number before it that reaches past it, exactly to the end of a token.
 */
export function inUtf8({ label, value, countedIn }: Attribute): string {
  if (countedIn === utf8 || isAscii(value) || !mayHoldLengths(label)) return value;

  const tokens = value.split('\\');
  let offset = -1;
  const ends = tokens.map((token) => {
    offset++;
    for (const character of token) offset += countedIn.widthOf(character.codePointAt(0) ?? 0);
    return offset;
  });
  const tokenEndingAt = new Map(ends.map((end, at) => [end, at]));

  let candidates: { length: number; last: number }[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] ?? '';
    if (/^\d+$/.test(token)) {
      const last = tokenEndingAt.get((ends[at] ?? 0) + 1 + Number(token));
      if (last !== undefined) candidates.push({ length: at, last });
    } else if (!isAscii(token)) {
      const string = candidates.findLast(({ last }) => last >= at);
      candidates = [];
      if (!string) continue;
      tokens[string.length] = String(Buffer.byteLength(tokens.slice(string.length + 1, string.last + 1).join('\\')));
      at = string.last;
    }
  }
  return tokens.join('\\');
}
