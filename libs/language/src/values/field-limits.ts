import {
  byteCount,
  characterCount,
  error,
  quote,
  type CharacterType,
  type CurrencyType,
  type CurrencyValue,
  type Field,
  type FieldType,
  type Message,
  type ScalarValue,
  type Schema,
  type Value,
} from '@redress/model';
import { compilePattern, patternFault } from '../like.js';
import { shownValue, valueError } from './field-values.js';
import { compareValues } from './order.js';
import { isScalar } from './types.js';

export interface LimitOptions {
  readonly skipPattern?: boolean;
  /** Keeps the value out of the message. */
  readonly hideValue?: boolean;
}

interface Rule {
  readonly accepts: (text: string) => boolean;
  readonly fault: string;
}

const without = (forbidden: RegExp, fault: string): Rule => ({ accepts: (text) => !forbidden.test(text), fault });

const keywordRules = new Map<string, Rule | undefined>([
  ['$DIGIT$', without(/\D/, 'may hold only digits')],
  ['$ALPHA$', without(/[^\p{L}\p{M} ]/u, 'may hold only letters and blanks')],
  ['$ALNUM$', without(/[^\p{L}\p{M}\p{Nd} ]/u, 'may hold only letters, digits and blanks')],
  ['$PRINT$', without(/\p{Cc}/u, 'may hold only printable characters')],
  ['$UPPER$', without(/\p{Ll}/u, 'may hold no lower-case letters')],
  ['$LOWER$', without(/[\p{Lu}\p{Lt}]/u, 'may hold no upper-case letters')],
  // It takes the expanded menu to check this one.
  ['$MENU$', undefined],
]);

const likeRules = new WeakMap<CharacterType, Rule>();

function ruleOf(type: CharacterType): Rule | undefined {
  const { pattern } = type;
  if (!pattern) return undefined;
  if (keywordRules.has(pattern)) return keywordRules.get(pattern);
  let rule = likeRules.get(type);
  if (!rule) {
    const accepts = compilePattern(pattern, { caseSensitive: true, brackets: true });
    likeRules.set(type, (rule = { accepts, fault: `does not match the pattern ${quote(pattern)}` }));
  }
  return rule;
}

function lengthFault(text: string, { maxLength, lengthUnit = 'characters' }: CharacterType): string | undefined {
  const inBytes = lengthUnit === 'bytes';
  // A UTF-16 unit is at most one character, and at most three bytes.
  if (!maxLength || text.length * (inBytes ? 3 : 1) <= maxLength) return undefined;
  const length = inBytes ? byteCount(text) : characterCount(text);
  return length > maxLength ? `is longer than the limit of ${maxLength} ${lengthUnit}` : undefined;
}

function rangeFault(value: ScalarValue, { min, max }: { min?: number | string; max?: number | string }) {
  const against = (limit: number | string) =>
    compareValues(
      value,
      typeof limit === 'string' ? { type: 'decimal', value: limit } : { type: 'real', value: limit },
    );
  if (min !== undefined && against(min) < 0) return `is below the minimum of ${min}`;
  if (max !== undefined && against(max) > 0) return `is above the maximum of ${max}`;
  return undefined;
}

function currencyFault({ amount, code }: CurrencyValue, type: CurrencyType): string | undefined {
  const codes = type.allowed?.map((currency) => currency.code) ?? [];
  if (codes.length > 0 && !codes.includes(code)) return `is in none of the allowed currencies: ${codes.join(', ')}`;
  return rangeFault({ type: 'decimal', value: amount }, type);
}

function limitFault(value: Value, type: FieldType, skipPattern = false): string | undefined {
  if (value?.type === 'currency' && type.kind === 'currency') return currencyFault(value, type);
  if (value?.type === 'attachment' && type.kind === 'attachment') {
    return type.maxBytes && value.bytes > type.maxBytes
      ? `is larger than the limit of ${type.maxBytes} bytes`
      : undefined;
  }
  if (!isScalar(value)) return undefined;
  if (type.kind === 'integer' || type.kind === 'real' || type.kind === 'decimal') return rangeFault(value, type);
  if (type.kind !== 'character' || value.type !== 'character') return undefined;
  const rule = skipPattern ? undefined : ruleOf(type);
  return lengthFault(value.value, type) ?? (rule && !rule.accepts(value.value) ? rule.fault : undefined);
}

/** Checks the range, size, pattern and currency of a value that has the field's type. */
export function checkLimits(value: Value, schema: Schema, field: Field, options?: LimitOptions): Message | undefined {
  const fault = limitFault(value, field.type, options?.skipPattern);
  if (fault === undefined) return undefined;
  return valueError('outsideLimits', options?.hideValue ? undefined : shownValue(value), schema, field, fault);
}

/** Checks a field's pattern when the field is defined. */
export function checkPattern(pattern: string): Message | undefined {
  if (keywordRules.has(pattern)) return undefined;
  if (/^\$(?:[a-z]+|-\d+)\$$/i.test(pattern)) {
    const known = [...keywordRules.keys()].join(', ');
    return error('badPattern', `The pattern ${quote(pattern)} is not one of the keywords ${known}.`);
  }
  const fault = patternFault(pattern);
  return fault && error('badPattern', fault.text);
}
