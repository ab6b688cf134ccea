import {
  compileExpression,
  formatValue,
  mapComparisons,
  mapExpression,
  type Environment,
  type Scope,
} from '@redress/language';
import { character, type Expression, type Keyword, type Qualification } from '@redress/model';

const isNull = (node: Expression) => node.kind === 'value' && node.value === null;

/**
 * For a search that runs elsewhere: puts the current entry's values into it, and those of the keywords that pass
 * `isOwn`. They go in as operands, so that none of them can change its shape.
 */
export function withKnownValues(
  qualification: Qualification,
  scope: Scope,
  environment: Environment,
  isOwn: (keyword: Keyword) => boolean,
): Qualification {
  const bound = (node: Expression): Expression => {
    const isKnown = node.kind === 'keyword' ? isOwn(node.keyword) : 'source' in node && node.source === 'current';
    if (!isKnown) return node;
    const value = compileExpression(node, scope)(environment);
    const isScalar = value === null || 'value' in value;
    return { kind: 'value', value: isScalar ? value : character(formatValue(value, undefined, environment.locale)) };
  };
  return mapComparisons(qualification, (comparison) => {
    const [left, right] = [mapExpression(comparison.left, bound), mapExpression(comparison.right, bound)];
    // Only a `$NULL$` that is written out tests for null. An empty field matches nothing, as `<` does with null.
    const testsNull = isNull(comparison.left) || isNull(comparison.right);
    const operator = !testsNull && (isNull(left) || isNull(right)) ? '<' : comparison.operator;
    return { kind: 'comparison', operator, left, right };
  });
}
