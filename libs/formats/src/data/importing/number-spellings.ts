import type { decimalMarks } from './mapping.js';

export type DecimalMark = (typeof decimalMarks)[number];

const forms: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:([,' ’])\d{3})(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:([.' ’])\d{3})(?:\2\d{3})*)(?:,(\d*))?(e[+-]?\d+)?$/i,
};

/** A number as people and spreadsheets spell it, in plain digits, or undefined if it is none with this decimal mark. */
export function plainNumber(given: string, mark: DecimalMark): string | undefined {
  if (/^-?\d+$/.test(given)) return given;
  if (given.length > 400) return undefined;
  const text = given.normalize('NFKC').trim().replace('−', '-');
  const negative = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(text);
  const unsigned = negative ? (negative[1] ?? negative[2] ?? negative[3] ?? '') : text.replace(/^\+/, '');
  const [, whole = '', , fraction = '', exponent = ''] = forms[mark].exec(unsigned.trim()) ?? [];
  if (whole + fraction === '') return undefined;
  return `${negative ? '-' : ''}${whole.replace(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
}

const signs: Partial<Record<string, string>> = { '€': 'EUR', '£': 'GBP' };

/** An amount apart from its currency. A dollar or yen sign stands for several currencies, and leaves the code empty. */
export function splitCurrency(given: string): { amount: string; code: string } {
  const text = given.trim();
  const unit = /^[a-z]{3}|[a-z]{3}$|[€£$¥]/i.exec(text)?.[0] ?? '';
  return { amount: text.replace(unit, ''), code: signs[unit] ?? unit.replace(/[$¥]/, '').toUpperCase() };
}
