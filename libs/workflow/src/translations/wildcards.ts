import { compilePattern } from '@redress/language';

export const longestWildcard = 254;

const asLike = (wildcard: string) =>
  wildcard.replace(/\\(.)|./gsu, (token, escaped: string | undefined) => {
    if (token === '*') return '%';
    if (token === '?') return '_';
    const plain = escaped ?? token;
    return '%_['.includes(plain) ? `[${plain}]` : plain;
  });

/** It never backtracks, so its time grows no faster than the text. */
export const compileWildcard = (wildcard: string): ((text: string) => boolean) =>
  compilePattern(asLike(wildcard), { caseSensitive: true, brackets: true });
