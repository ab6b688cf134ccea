import { integer, numberIn, refusal, type FunctionName, type ScalarValue, type ValueType } from '@redress/model';
import type { Decimal } from 'decimal.js';
import type { Clock } from '../scope.js';
import { canConvert, tryConvert } from '../values/convert.js';
import { notOfType } from '../values/field-values.js';
import { Exact } from '../values/numbers.js';
import { compareValues } from '../values/order.js';
import { typeNames, type ScalarType } from '../values/types.js';
import type { Argument, FunctionDefinition } from './definition.js';

/** Converts an argument whose type is decided by the other arguments. */
export function converted(name: FunctionName, value: ScalarValue, to: ScalarType, clock: Clock): Argument {
  const result = tryConvert(value, to, clock, { truncate: true });
  if (result === undefined) throw refusal('wrongType', `An argument of ${name} ${notOfType(to, clock.locale)}.`);
  if (result && typeof result.value === 'number' && !Number.isFinite(result.value)) throw tooLarge(name);
  if (result?.type === 'integer' && !Number.isSafeInteger(result.value)) throw tooLarge(name);
  return result;
}

const tooLarge = (name: FunctionName) => refusal('outsideLimits', `The result of ${name} is too large.`);

const toWhole = (name: FunctionName, rounding: Decimal.Rounding): FunctionDefinition => ({
  parameters: ['decimal'],
  result: 'integer',
  run: ([number]) => {
    const whole = new Exact(number?.value ?? 0).toDecimalPlaces(0, rounding).toNumber() + 0;
    if (!Number.isSafeInteger(whole)) throw tooLarge(name);
    return integer(whole);
  },
});

/** By Remedy's codes. A diary's text is text, and a selection's number is an integer. */
const typesByCode = new Map<number | undefined, ScalarType>([
  [2, 'integer'],
  [3, 'real'],
  [4, 'character'],
  [5, 'character'],
  [6, 'integer'],
  [7, 'time'],
  [10, 'decimal'],
  [13, 'date'],
  [14, 'timeOfDay'],
]);

function typeCoded(code: Argument | undefined): ScalarType {
  const type = typesByCode.get(numberIn(code));
  if (type) return type;
  const codes = [...typesByCode.keys()].join(', ');
  throw refusal('wrongType', `The second argument of CONVERT must be one of the type codes ${codes}.`);
}

function assertConverts(name: FunctionName, from: ScalarType | undefined, to: ScalarType): void {
  if (from === undefined || canConvert(from, to)) return;
  throw refusal('wrongType', `${name} cannot turn ${typeNames[from]} into ${typeNames[to]}.`);
}

const convert: FunctionDefinition = {
  parameters: ['any', 'integer', 'any'],
  optional: 1,
  result: ([value, code]) => {
    const type = code?.literal && typeCoded(code.literal);
    if (type) assertConverts('CONVERT', value?.type, type);
    return type;
  },
  run: ([value, code], clock) => {
    const type = typeCoded(code);
    return value ? converted('CONVERT', value, type, clock) : null;
  },
};

const widestFirst: readonly ScalarType[] = [
  ...(['time', 'date', 'timeOfDay'] as const),
  ...(['real', 'decimal', 'integer', 'selection', 'character'] as const),
];

const widest = (types: readonly (ValueType | undefined)[]) => widestFirst.find((type) => types.includes(type));

const extreme = (name: FunctionName, direction: 1 | -1): FunctionDefinition => ({
  parameters: ['any', 'any'],
  variadic: true,
  result: (shapes) => {
    const type = widest(shapes.map((shape) => shape.type));
    if (type) for (const shape of shapes) assertConverts(name, shape.type, type);
    return type;
  },
  run: (values, clock, result) => {
    const type = widest([result, ...values.map((value) => value?.type)]);
    let best: Argument = null;
    for (const value of values) {
      const candidate = value && type && converted(name, value, type, clock);
      if (candidate && (!best || compareValues(candidate, best) * direction > 0)) best = candidate;
    }
    return best;
  },
});

export const valueFunctions = {
  TRUNC: toWhole('TRUNC', Exact.ROUND_DOWN),
  ROUND: toWhole('ROUND', Exact.ROUND_HALF_CEIL),
  CONVERT: convert,
  MIN: extreme('MIN', -1),
  MAX: extreme('MAX', 1),
};
