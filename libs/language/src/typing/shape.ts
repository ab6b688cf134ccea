import { byteCount, limits, quote, textFault, type ScalarValue } from '@redress/model';
import { childrenOf, type TreeNode } from '../trees.js';
import { isInRange, malformation, outOfRange } from '../values/validity.js';
import type { Binding } from './binding.js';

export const tooDeep = `is nested more than ${limits.qualificationDepth} deep, which is the limit`;
export const tooLarge = `is larger than ${limits.qualificationBytes / 2 ** 20} MB, which is the limit`;

/** A comparison is no level of nesting, and neither is a longer chain of one operator. */
export const nests = (node: TreeNode): boolean =>
  node.kind === 'lookup' || (node.kind !== 'comparison' && childrenOf(node).length > 0);

export const partsOf = (node: TreeNode): readonly TreeNode[] =>
  node.kind === 'lookup' ? [node.take, ...(node.qualification ? [node.qualification] : [])] : childrenOf(node);

/** The fewest bytes that a node takes as text, apart from its parts. */
function leastBytes(node: TreeNode): number {
  switch (node.kind) {
    case 'value':
      return node.value?.type === 'character' ? byteCount(node.value.value) + 2 : 1;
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

function checkLiteral(value: ScalarValue, binding: Binding): void {
  const fault = malformation(value);
  if (fault === undefined && isInRange(value)) return;
  const text = `the value ${quote(String(value.value))} ${fault ?? outOfRange(value.type)}`;
  binding.fail(fault === undefined ? 'outsideLimits' : 'wrongType', text);
}

function checkNode(node: TreeNode, binding: Binding): void {
  if (node.kind === 'value' && node.value) checkLiteral(node.value, binding);
  if ((node.kind === 'and' || node.kind === 'or') && node.terms.length === 0) {
    binding.fail('badSyntax', `an ${node.kind.toUpperCase()} needs at least one term`);
  }
  if (node.kind === 'arithmetic' && node.operands.length < 2) {
    binding.fail('badSyntax', `the operator ${node.operator} needs two operands or more`);
  }
  if (node.kind === 'lookup' && textFault(node.schema) !== undefined) {
    binding.fail('noSuchSchema', `a look-up names the schema ${quote(node.schema)}, which does not exist`);
  }
}

/** Holds a tree that may have come from anywhere to what text can spell. False if it is not safe to go on with. */
export function checkShape(root: TreeNode, binding: Binding): boolean {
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
    checkNode(node, binding);
    for (const part of partsOf(node).toReversed()) waiting.push({ node: part, above: depth });
  }
  return binding.problems.length === 0;
}
