import { functionNames } from '@redress/model';
import fc from 'fast-check';
import { among, finite, int, kind, positive, shape, size, some, text } from './basics.js';
import { keyword, scalar } from './values.js';

export const literal = fc.oneof(kind('value', { value: scalar(text, finite) }), kind('keyword', { keyword }));
const operand = fc.oneof(
  kind('field', { fieldId: size, source: among('entry', 'transaction', 'stored', 'current') }),
  kind('statusHistory', { status: int, part: among('user', 'time'), source: among('entry', 'current') }),
);
export const peerOperand = fc.oneof(operand, kind('peerName', { name: text }));
const ifNotOneMatch = { noMatch: among('error', 'null'), multipleMatches: among('error', 'null', 'first', 'pick') };
const shallow = { maxDepth: 3, depthIdentifier: 'tree' };
export const { expression, condition } = fc.letrec((tie) => ({
  expression: fc.oneof(
    shallow,
    fc.oneof(literal, peerOperand),
    kind('arithmetic', { operator: among('+', '-', '*', '/', '%'), operands: some(tie('expression'), 2) }),
    kind('negate', { operand: tie('expression') }),
    kind('function', { name: among(...functionNames), arguments: some(tie('expression')) }),
    kind('lookup', { schema: text, take: operand, ...ifNotOneMatch }, { qualification: tie('condition') }),
    kind(
      'peerLookup',
      { server: text, schema: text, take: peerOperand, ...ifNotOneMatch },
      { qualification: tie('condition') },
    ),
    kind('process', { command: text }),
    kind('sql', { sql: text, column: positive, ...ifNotOneMatch }),
  ),
  condition: fc.oneof(
    shallow,
    kind('comparison', {
      operator: among('=', '!=', '<', '<=', '>', '>=', 'LIKE'),
      left: tie('expression'),
      right: tie('expression'),
    }),
    shape({ kind: among('and', 'or'), terms: some(tie('condition'), 1) }),
    kind('not', { term: tie('condition') }),
  ),
}));
export const qualification = fc.oneof(text, condition);
export const formula = fc.oneof(text, expression);
