import { limits } from '@redress/model';
import { malformed, type Mapping } from './mapping.js';

/**
 * This only guards the stack. The language enforces the limit itself, and does not count every node as a level.
 */
export const deepestTree = 4 * limits.qualificationDepth;

export const tooDeep = () => malformed(`is nested more than ${limits.qualificationDepth} deep`, 'pastLimit');

// Mappings are synchronous, so one counter serves them all.
let depth = 0;

const counted =
  <From, To>(convert: (from: From) => To) =>
  (from: From): To => {
    if (depth >= deepestTree) throw tooDeep();
    depth++;
    try {
      return convert(from);
    } finally {
      depth--;
    }
  };

/** For a type that can hold itself. */
export const treeNode = <Model, Wire>({ toWire, fromWire }: Mapping<Model, Wire>): Mapping<Model, Wire> => ({
  toWire: counted(toWire),
  fromWire: counted(fromWire),
});
