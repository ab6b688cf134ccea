import { ranges, type CurrencyType, type CurrencyValue, type Field, type ScalarValue } from '@redress/model';
import { digitsOf, Exact, readNumber, roundDecimal } from './numbers.js';
import { isNumber } from './types.js';
import { isTime } from './validity.js';

const defaultPrecision = 2;
const mostFunctional = 50;

export const isCurrencyCode = (code: string): boolean => /^[A-Z]{3}$/.test(code);

export const currencyOf = (amount: string, code: string): CurrencyValue => ({
  type: 'currency',
  amount,
  code,
  functional: [],
});

export const currencyText = ({ amount, code }: CurrencyValue): string => `${amount} ${code}`.trimEnd();

/** A number in plain digits. */
export function digitsIn(value: ScalarValue | undefined): string | undefined {
  if (!value || !isNumber(value.type)) return undefined;
  if (typeof value.value === 'string') return value.value;
  return Number.isFinite(value.value) ? new Exact(value.value).toFixed() : undefined;
}

/** `10.24 EUR`, `eur 10.24`, or a bare number, whose code is left empty. */
export function readCurrency(given: string): CurrencyValue | undefined {
  const text = given.trim();
  const before = /^[a-z]{3}/i.exec(text)?.[0];
  const after = before ? undefined : /[a-z]{3}$/i.exec(text)?.[0];
  const amount = digitsIn(readNumber(text.slice(before?.length, after ? -after.length : undefined).trim()));
  return amount === undefined ? undefined : currencyOf(amount, (before ?? after ?? '').toUpperCase());
}

/** The currency that a bare number is in, for a field. */
export function homeCurrency({ type, default: preset }: Field): string | undefined {
  if (type.kind !== 'currency') return undefined;
  if (preset?.kind === 'value' && preset.value?.type === 'currency' && preset.value.code) return preset.value.code;
  return (type.allowed?.[0] ?? type.functional?.[0])?.code;
}

/** What a value is worth in a currency, if that is its own or one of its functional ones. */
export const amountIn = (value: CurrencyValue, code: string): string | undefined =>
  value.code === code ? value.amount : value.functional.find((other) => other.code === code)?.amount;

function checkedAmount(text: string, places?: number): string | undefined {
  const digits = digitsIn(readNumber(text));
  const amount = digits === undefined || places === undefined ? digits : roundDecimal(digits, places);
  if (amount === undefined) return undefined;
  const counted = digitsOf(amount);
  return counted.whole + counted.places <= ranges.decimalDigits ? amount : undefined;
}

/** A value as a field keeps it, or else the end of a sentence about why it cannot. */
export function fittedCurrency(given: CurrencyValue, field: Field, type: CurrencyType): CurrencyValue | string {
  const code = given.code.toUpperCase() || homeCurrency(field);
  if (code === undefined) return 'needs a currency, as in 10.24 EUR';
  if (!isCurrencyCode(code)) return 'has a currency code that is not three letters';
  const isOwn = (currency: { code: string }) => currency.code === code;
  const amount = checkedAmount(
    given.amount,
    type.allowed?.find(isOwn)?.precision ?? type.precision ?? defaultPrecision,
  );
  if (amount === undefined) return `needs an amount of at most ${ranges.decimalDigits} digits`;
  const { conversionTime } = given;
  if (conversionTime !== undefined && !isTime(conversionTime)) return 'has a conversion time that is out of range';
  if (given.functional.length > mostFunctional) return `has more than ${mostFunctional} functional amounts`;

  const amounts = new Map<string, string>();
  for (const other of given.functional) {
    const [otherCode, otherAmount] = [other.code.toUpperCase(), checkedAmount(other.amount)];
    if (!isCurrencyCode(otherCode) || otherAmount === undefined) {
      return 'has a functional amount that is not a number with a code of three letters';
    }
    if (amounts.has(otherCode)) return `has two functional amounts in ${otherCode}`;
    amounts.set(otherCode, otherAmount);
  }
  if (amounts.has(code) || type.functional?.some(isOwn)) amounts.set(code, amount);

  const functional = Array.from(amounts, ([each, worth]) => ({ code: each, amount: worth }));
  functional.sort((a, b) => (a.code < b.code ? -1 : 1));
  return { ...currencyOf(amount, code), functional, ...(conversionTime !== undefined && { conversionTime }) };
}
