import { characterCount, limits, textFault } from '@redress/model';

/** The last part of a path from any system. Old browsers and Remedy's own clients send whole paths. */
export const fileNameIn = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).trim();

// The two overrides of the writing direction can make "gnp.exe" read as "exe.png".
const control = /[\p{Cc}\u2028\u2029\u202d\u202e]/u;

/** Why text cannot be the name of an attachment, as the end of a sentence about it. */
export function fileNameFault(name: string): string | undefined {
  if (name === '' || name === '.' || name === '..') return 'names no file';
  if (control.test(name)) return 'holds a control character';
  if (characterCount(name) > limits.fileNameLength) return `is longer than ${limits.fileNameLength} characters`;
  return textFault(name);
}
