import type { PlainInput } from '@redress/client';
import { isKeyword } from '@redress/model';

/** A value that someone has written for a field: a keyword such as `$USER$`, `$NULL$`, or else text. */
export function typedValue(text: string): PlainInput {
  const word = /^\$([A-Za-z]+)\$$/.exec(text)?.[1]?.toUpperCase() ?? '';
  if (word === 'NULL') return null;
  return isKeyword(word) ? { keyword: word } : text;
}
