import type { Comparison, Expression, Qualification } from '@redress/model';

export type TreeNode = Qualification | Expression;

export const isQualification = (node: TreeNode): node is Qualification =>
  node.kind === 'and' || node.kind === 'or' || node.kind === 'not' || node.kind === 'comparison';

/** The parts of a look-up belong to another schema, and are not among its children. */
export function childrenOf(node: TreeNode): readonly TreeNode[] {
  switch (node.kind) {
    case 'and':
    case 'or':
      return node.terms;
    case 'not':
      return [node.term];
    case 'comparison':
      return [node.left, node.right];
    case 'arithmetic':
      return node.operands;
    case 'negate':
      return [node.operand];
    case 'function':
      return node.arguments;
    case 'value':
    case 'keyword':
    case 'field':
    case 'statusHistory':
    case 'peerName':
    case 'lookup':
    case 'peerLookup':
    case 'process':
    case 'sql':
      return [];
  }
}

/** Every expression in a tree, depth first. A look-up is yielded, but not what it holds. */
export function* operandsOf(root: TreeNode | undefined): Iterable<Expression> {
  const waiting = root ? [root] : [];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (!isQualification(node)) yield node;
    for (const child of childrenOf(node).toReversed()) waiting.push(child);
  }
}

/** Rebuilds an expression from the leaves up, with what `replace` gives for each node. */
export function mapExpression(expression: Expression, replace: (node: Expression) => Expression): Expression {
  const within = (part: Expression) => mapExpression(part, replace);
  switch (expression.kind) {
    case 'arithmetic':
      return replace({ ...expression, operands: expression.operands.map(within) });
    case 'negate':
      return replace({ ...expression, operand: within(expression.operand) });
    case 'function':
      return replace({ ...expression, arguments: expression.arguments.map(within) });
    default:
      return replace(expression);
  }
}

/** Rebuilds a qualification with what `replace` gives for each comparison. */
export function mapComparisons(qualification: Qualification, replace: (it: Comparison) => Comparison): Qualification {
  switch (qualification.kind) {
    case 'and':
    case 'or':
      return { ...qualification, terms: qualification.terms.map((term) => mapComparisons(term, replace)) };
    case 'not':
      return { ...qualification, term: mapComparisons(qualification.term, replace) };
    case 'comparison':
      return replace(qualification);
  }
}
