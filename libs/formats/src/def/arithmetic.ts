import { limits, type ArithmeticOperator, type Expression } from '@redress/model';
import { arithmeticOperators } from './codes.js';
import type { Tokens } from './tokens.js';

/** The depth of what lies `levels` below `depth`. Every recursion in a packed value passes through here. */
export function deeper(tokens: Tokens, depth: number, levels = 1): number {
  if (depth + levels <= limits.qualificationDepth) return depth + levels;
  throw tokens.fault(`is nested deeper than the limit of ${limits.qualificationDepth} levels`, 'pastLimit');
}

/** Qualifications and assignments pack arithmetic alike, but tag their operands differently. */
export interface Operands {
  /** Passes the next tag if it announces arithmetic. */
  skipArithmeticTag(): boolean;
  /** An operand that is not arithmetic. */
  readTerm(depth: number): Expression;
}

/**
 * `a + b + c` is packed as `+ + a b c`. The leading operators are read in a loop, and each run of one operator becomes
 * one list, so a chain of any length takes neither stack nor depth.
 */
export function readExpression(tokens: Tokens, operands: Operands, depth: number): Expression {
  const runs: { operator: ArithmeticOperator | 'negate'; count: number; depth: number }[] = [];
  while (operands.skipArithmeticTag()) {
    const operator = tokens.code(arithmeticOperators);
    const run = runs.at(-1);
    if (run?.operator === operator && operator !== 'negate') run.count++;
    else runs.push({ operator, count: 1, depth: deeper(tokens, run?.depth ?? depth) });
  }

  let expression = operands.readTerm(runs.at(-1)?.depth ?? depth);
  for (const run of runs.reverse()) {
    if (run.operator === 'negate') {
      expression = { kind: 'negate', operand: expression };
    } else {
      const chain: Expression[] = [expression];
      while (chain.length <= run.count) chain.push(readExpression(tokens, operands, run.depth));
      expression = { kind: 'arithmetic', operator: run.operator, operands: chain };
    }
  }
  return expression;
}
