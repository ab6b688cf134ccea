import {
  character,
  choicesOf,
  coreFields,
  error,
  homeOf,
  quote,
  Refusal,
  secondsNow,
  valueTypeOf,
  type AttachmentValue,
  type Choice,
  type CurrencyType,
  type CurrencyValue,
  type Field,
  type Locale,
  type Message,
  type MessageName,
  type ScalarValue,
  type Schema,
  type Value,
} from '@redress/model';
import { exampleOf } from '../dates/calendar.js';
import { tryConvert } from './convert.js';
import { currencyOf, currencyText, digitsIn, fittedCurrency, readCurrency } from './currency.js';
import { fileNameFault, fileNameIn } from './file-names.js';
import { formatValue, isoText } from './format.js';
import { checkedDiary, checkedVisits } from './histories.js';
import { digitsOf, roundDecimal } from './numbers.js';
import { isNumber, isScalar, isTemporal, typeNames, type ScalarType } from './types.js';
import { isInRange, malformation, outOfRange } from './validity.js';

export interface ConvertOptions {
  /**
   * Workflow's looser rules: an integer takes the whole part of 2.5, and a number takes the seconds of a time or
   * the amount of a currency value.
   */
  readonly truncate?: boolean;
  /** Keeps the value out of a refusal. */
  readonly hideValue?: boolean;
}

const defaultPrecision = 2;
const choicesListed = 30;

/** The end of a sentence about a value that a selection does not have. */
export function notAChoice(choices: readonly Choice[]): string {
  const labels = choices.slice(0, choicesListed).map(({ label }) => quote(label));
  const more = choices.length - labels.length;
  return `is not one of the choices: ${labels.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

/** The end of a sentence about a value that does not convert. */
export const notOfType = (type: ScalarType, locale: Locale | undefined): string =>
  `is not ${typeNames[type]}${isTemporal(type) ? `, such as ${exampleOf(type, locale)}` : ''}`;

/** A message that names the schema, the field and, unless it is left out, the value. */
export function valueError(
  name: MessageName,
  value: ScalarValue | undefined,
  schema: Schema,
  field: Field,
  fault: string,
): Message {
  const text = value && isoText(value);
  const shown = text === undefined ? '' : `${quote(text)} `;
  return error(name, `The value ${shown}for ${schema.mention(field)} ${fault}.`, schema.subject(field, text));
}

function toPrecision(decimal: string, places: number): string {
  const isCanonical = digitsOf(decimal).places === places && !/^-?0\d|^-[0.]+$/.test(decimal);
  return isCanonical ? decimal : roundDecimal(decimal, places);
}

/** Rounds a decimal and finds a selection's choice. Undefined if there is no such choice. */
function fitted(value: ScalarValue, { type }: Field): ScalarValue | undefined {
  if (value.type === 'decimal' && type.kind === 'decimal') {
    const rounded = toPrecision(value.value, type.precision ?? defaultPrecision);
    return rounded === value.value ? value : { type: 'decimal', value: rounded };
  }
  if (value.type !== 'selection' || type.kind !== 'selection') return value;
  const choice = type.choices.find((candidate) => candidate.value === value.value);
  if (!choice) return undefined;
  return (value.label ?? choice.label) === choice.label ? value : { type: 'selection', value: choice.value };
}

type Refuse = (name: MessageName, fault: string) => Refusal;

/** The value as a message shows it, if it can. */
export function shownValue(value: Value): ScalarValue | undefined {
  if (value?.type === 'currency') return character(currencyText(value));
  if (value?.type === 'attachment') return character(value.name);
  return isScalar(value) ? value : undefined;
}

function toCurrency(value: NonNullable<Value>, field: Field, type: CurrencyType, refuse: Refuse): CurrencyValue | null {
  if (value.type === 'character' && value.value.trim() === '') return null;
  const digits = isScalar(value) ? digitsIn(value) : undefined;
  const read = value.type === 'character' ? readCurrency(value.value) : digits && currencyOf(digits, '');
  const given = value.type === 'currency' ? value : read;
  if (!given) throw refuse('wrongType', 'is not a currency value, such as 10.24 EUR');
  const result = fittedCurrency(given, field, type);
  if (typeof result === 'string') throw refuse('wrongType', result);
  return result;
}

/** An empty name stands for the one that the file was uploaded with. */
function toAttachment(value: NonNullable<Value>, refuse: Refuse): AttachmentValue {
  if (value.type !== 'attachment') throw refuse('wrongType', `is ${typeNames[value.type]}, but the field holds a file`);
  const name = fileNameIn(value.name);
  const fault = value.name === '' ? undefined : fileNameFault(name);
  if (fault) throw refuse('wrongType', fault);
  return name === value.name ? value : { ...value, name };
}

/** A value in the type of a field, or a refusal. A value that already fits comes back as the same object. */
export function convertForField(
  value: Value,
  schema: Schema,
  field: Field,
  locale: Locale,
  options?: ConvertOptions,
): Value {
  if (value === null) return null;
  const type = valueTypeOf(field);
  // A join's field is rounded, and takes its currency, as the member's field that keeps it.
  const keeper = schema.members ? homeOf(schema, field).field : field;
  const refuse: Refuse = (name, fault) =>
    new Refusal([valueError(name, options?.hideValue ? undefined : shownValue(value), schema, field, fault)]);

  if (value.type === 'character' && value.value === '' && type !== 'character') return null;
  if (type === undefined) throw refuse('wrongType', 'cannot be kept, because the field holds no values');
  if (type === 'currency' || type === 'attachment') {
    return keeper.type.kind === 'currency'
      ? toCurrency(value, keeper, keeper.type, refuse)
      : toAttachment(value, refuse);
  }
  if ((value.type === 'currency' || value.type === 'attachment') && options?.truncate) {
    const plain: ScalarValue =
      value.type === 'currency' && isNumber(type)
        ? { type: 'decimal', value: value.amount }
        : character(formatValue(value, undefined, locale));
    return convertForField(plain, schema, field, locale, options);
  }
  if (value.type === 'diary' && type === 'diary') return checkedDiary(value, schema, field);
  if (value.type === 'statusHistory' && type === 'statusHistory') {
    return checkedVisits(value, choicesOf(schema.find(coreFields.status)), schema, field);
  }
  if (!isScalar(value) || type === 'statusHistory') {
    throw refuse('wrongType', `is ${typeNames[value.type]}, but the field holds ${typeNames[type]}`);
  }

  const fault = malformation(value);
  if (fault !== undefined) throw refuse('wrongType', fault);

  const to = type === 'diary' ? 'character' : type;
  if (isTemporal(value.type) && isNumber(to) && !options?.truncate) throw refuse('wrongType', notOfType(to, locale));
  const converted =
    value.type === to
      ? value
      : tryConvert(value, to, { locale, now: secondsNow() }, { ...options, choices: choicesOf(field) });
  if (converted === null) return null;

  const result = converted && fitted(converted, keeper);
  if (result && isInRange(result)) return result;
  if (to === 'selection' && !isTemporal(value.type)) throw refuse('outsideLimits', notAChoice(choicesOf(field)));
  throw result ? refuse('outsideLimits', outOfRange(to)) : refuse('wrongType', notOfType(to, locale));
}
