import { ranges } from '@redress/model';
import { InvalidArgumentError } from 'commander';

export const isCount = (text: string): boolean => /^\d+$/.test(text) && Number(text) <= ranges.integer.max;

export function count(text: string): number {
  if (!isCount(text)) throw new InvalidArgumentError(`It must be a whole number from 0 to ${ranges.integer.max}.`);
  return Number(text);
}

/** Names between commas, for an option that can also be repeated. */
export function names(text: string, earlier: readonly string[] = []): string[] {
  const given = text.split(',').map((name) => name.trim());
  if (given.includes('')) throw new InvalidArgumentError('It must be names or ids, with commas between them.');
  return [...earlier, ...given];
}
