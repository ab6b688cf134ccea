import {
  functionNames,
  keywords,
  ranges,
  type Expression,
  type FieldDefault,
  type Qualification,
} from '@redress/model';
import { z } from 'zod';

// Qualifications and assignments as the model holds them, for those that have no text.

const kind = <const Kind extends string, Shape extends z.ZodRawShape>(name: Kind, shape: Shape) =>
  z.strictObject({ kind: z.literal(name), ...shape });
const typed = <const Type extends string, Value extends z.ZodType>(type: Type, value: Value) =>
  z.strictObject({ type: z.literal(type), value });
const within = ({ min, max }: { min: number; max: number }) => z.int().min(min).max(max);
const amount = z.string().regex(/^-?\d+(\.\d+)?$/);

const scalar = z.discriminatedUnion('type', [
  typed('integer', z.int()),
  typed('real', z.number()),
  typed('decimal', amount),
  typed('character', z.string()),
  typed('selection', z.int32()).extend({ label: z.string().optional() }),
  typed('time', z.int()),
  typed('date', within(ranges.date)),
  typed('timeOfDay', within(ranges.timeOfDay)),
]);

const currency = z.strictObject({
  type: z.literal('currency'),
  amount,
  code: z.string(),
  conversionTime: z.int().optional(),
  functional: z.array(z.strictObject({ code: z.string(), amount })),
});

const keyword = kind('keyword', { keyword: z.enum(keywords) });
const field = kind('field', {
  fieldId: z.int32().min(0),
  source: z.enum(['entry', 'transaction', 'stored', 'current']),
});
const statusHistory = kind('statusHistory', {
  status: z.int32(),
  part: z.enum(['user', 'time']),
  source: z.enum(['entry', 'current']),
});
const peerName = kind('peerName', { name: z.string() });
const matchRules = { noMatch: z.enum(['error', 'null']), multipleMatches: z.enum(['error', 'null', 'first', 'pick']) };

export const expressionTree: z.ZodType<Expression> = z
  .lazy(() =>
    z.discriminatedUnion('kind', [
      kind('value', { value: scalar.nullable() }),
      keyword,
      field,
      statusHistory,
      peerName,
      kind('arithmetic', { operator: z.enum(['+', '-', '*', '/', '%']), operands: z.array(expressionTree).min(2) }),
      kind('negate', { operand: expressionTree }),
      kind('function', { name: z.enum(functionNames), arguments: z.array(expressionTree) }),
      kind('lookup', {
        schema: z.string(),
        qualification: qualificationTree.optional(),
        take: z.union([field, statusHistory]),
        ...matchRules,
      }),
      kind('peerLookup', {
        server: z.string(),
        schema: z.string(),
        qualification: qualificationTree.optional(),
        take: z.union([field, statusHistory, peerName]),
        ...matchRules,
      }),
      kind('process', { command: z.string() }),
      kind('sql', { sql: z.string(), column: z.int32().min(1), ...matchRules }),
    ]),
  )
  .meta({ id: 'expressionTree' });

export const qualificationTree: z.ZodType<Qualification> = z
  .lazy(() =>
    z.discriminatedUnion('kind', [
      z.strictObject({ kind: z.enum(['and', 'or']), terms: z.array(qualificationTree).min(1) }),
      kind('not', { term: qualificationTree }),
      kind('comparison', {
        operator: z.enum(['=', '!=', '<', '<=', '>', '>=', 'LIKE']),
        left: expressionTree,
        right: expressionTree,
      }),
    ]),
  )
  .meta({ id: 'qualificationTree' });

export const defaultTree: z.ZodType<FieldDefault> = z.union([
  kind('value', { value: z.union([scalar, currency]).nullable() }),
  keyword,
]);
