import { byteCount, limits, type Lookup, type PeerLookup } from '@redress/model';
import { childrenOf, type TreeNode } from '../trees.js';
import type { Binding } from './binding.js';

export const tooDeep = `is nested more than ${limits.qualificationDepth} deep, which is the limit`;
export const tooLarge = `is larger than ${limits.qualificationBytes / 2 ** 20} MB, which is the limit`;

const isLookup = (node: TreeNode): node is Lookup | PeerLookup => node.kind === 'lookup' || node.kind === 'peerLookup';

/** A comparison is no level of nesting, and neither is a longer chain of one operator. */
export const nests = (node: TreeNode): boolean =>
  isLookup(node) || (node.kind !== 'comparison' && childrenOf(node).length > 0);

export const partsOf = (node: TreeNode): readonly TreeNode[] =>
  isLookup(node) ? [node.take, ...(node.qualification ? [node.qualification] : [])] : childrenOf(node);

/** The fewest bytes that a node takes as text, apart from its parts. */
function leastBytes(node: TreeNode): number {
  switch (node.kind) {
    case 'value':
      return typeof node.value?.value === 'string' ? byteCount(node.value.value) || 1 : 1;
    case 'peerName':
      return byteCount(node.name) + 2;
    case 'process':
      return byteCount(node.command);
    case 'sql':
      return byteCount(node.sql);
    case 'and':
    case 'or':
      return Math.max(1, 2 * (node.terms.length - 1));
    case 'arithmetic':
      return Math.max(1, node.operands.length - 1);
    case 'comparison':
    case 'not':
    case 'negate':
      return 1;
    default:
      return 3;
  }
}

/** Whether a tree that may have come from anywhere is within the limits of text, and so safe to recurse into. */
export function checkSize(root: TreeNode, binding: Binding): boolean {
  const name = binding.scope.use === 'assignment' ? 'the assignment' : 'the qualification';
  let bytes = 0;
  const waiting = [{ node: root, above: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, above } = next;
    const depth = above + (nests(node) ? 1 : 0);
    bytes += leastBytes(node);
    if (depth > limits.qualificationDepth || bytes > limits.qualificationBytes) {
      binding.fail('pastLimit', `${name} ${depth > limits.qualificationDepth ? tooDeep : tooLarge}`);
      return false;
    }
    for (const part of partsOf(node)) waiting.push({ node: part, above: depth });
  }
  return true;
}
