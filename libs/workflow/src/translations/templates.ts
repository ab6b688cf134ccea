import type { NetworkEvent } from '@redress/model';
import { noSuchPart, readerOf, type PartReader } from './event-parts.js';

/** What stands between two dollar signs is at the odd places. */
const piecesOf = (template: string) => template.split('$');

const namesIn = (reference: string) => reference.split('|').map((name) => name.trim());

export const isConstant = (template: string): boolean =>
  piecesOf(template).every((piece, place) => place % 2 === 0 || piece === '');

/** The end of a sentence about a template that is not well formed. */
export function templateFault(template: string, kind: NetworkEvent['kind']): string | undefined {
  const pieces = piecesOf(template);
  if (pieces.length % 2 === 0) return 'a "$" that is never closed. "$$" is the sign itself';
  const names = pieces.flatMap((piece, place) => (place % 2 === 1 && piece !== '' ? namesIn(piece) : []));
  const unknown = names.find((name) => !readerOf(kind, name));
  return unknown === undefined ? undefined : noSuchPart(kind, unknown);
}

/** The template is split once, before any event is seen, so nothing in an event can be taken for a reference. */
export function compileTemplate(template: string, kind: NetworkEvent['kind']): PartReader {
  const readers = piecesOf(template).map((piece, place): PartReader => {
    if (place % 2 === 0) return () => piece;
    if (piece === '') return () => '$';
    const choices = namesIn(piece).flatMap((name) => readerOf(kind, name) ?? []);
    return (arrival) => choices.reduce((found, read) => found || read(arrival), '');
  });
  return (arrival) => readers.reduce((text, read) => text + read(arrival), '');
}
