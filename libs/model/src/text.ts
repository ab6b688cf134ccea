// With the `u` flag, a surrogate matches only when it is not half of a pair.
const loneSurrogate = /\p{Surrogate}/u;

/** Why a text cannot be stored, or undefined if it can. */
export function textFault(text: string): string | undefined {
  if (text.includes('\0')) return 'holds a NUL character';
  if (loneSurrogate.test(text)) return 'holds half of a surrogate pair, which is not Unicode';
  return undefined;
}

/** Counts code points, as PostgreSQL does. */
export function characterCount(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) count++;
  return count;
}

const encoder = new TextEncoder();
export const byteCount = (text: string): number => encoder.encode(text).length;

/** A user's text as a message may carry it: short, on one line, and storable. */
export function excerpt(text: string, length = 260): string {
  const cut = text.length > length ? `${text.slice(0, length)}…` : text;
  return cut.replace(/[\p{Cc}\p{Surrogate}]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export const quote = (text: string): string => `"${excerpt(text)}"`;
