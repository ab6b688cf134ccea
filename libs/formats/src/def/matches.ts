import { parseQualification, printQualification, type Scope } from '@redress/language';
import { collecting, UnseenSchema, type Qualification } from '@redress/model';

// A mapping's match is text here, and a packed tree of ids in Remedy's files.

const byIds: Scope = { schema: new UnseenSchema(''), current: new UnseenSchema(''), use: 'search' };

export const matchText = (tree: Qualification | undefined): string => printQualification(tree, byIds);

/** Undefined unless the tree gives the very text back. */
export function matchTree(text: string): Qualification | undefined {
  const tree = collecting([], () => parseQualification(text, byIds));
  return matchText(tree) === text ? tree : undefined;
}
