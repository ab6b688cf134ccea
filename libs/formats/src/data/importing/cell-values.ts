import { convertForField, decodeDiary, decodeStatusHistory } from '@redress/language';
import {
  character,
  choicesOf,
  coreFields,
  isPassword,
  quote,
  refusal,
  textFault,
  time,
  type Choice,
  type Field,
  type Locale,
  type Schema,
  type Value,
} from '@redress/model';
import { readDiaryJson, readStatusHistoryJson } from '../histories.js';
import { serialText } from '../serial-dates.js';
import { textOf, type Cell } from '../table.js';
import type { Conventions } from './conventions.js';
import { inOrder, IsoTimes, numberAsMoment, numericDate, tidied } from './date-spellings.js';
import { looseName } from './field-names.js';
import { plainNumber, splitCurrency } from './number-spellings.js';

/** Undefined leaves the field out of the merge. Throws a refusal that names the field and the value. */
export type CellReader = (cell: Cell) => Value | undefined;

export interface Spelling extends Conventions {
  readonly locale: Locale;
}

/** Reads text that is not blank. `isNumber` says that the file marks it as a number. */
type TextReader = (text: string, isNumber: boolean) => Value;
type Refuse = (text: string, fault: string) => never;

const numberIn = (text: string, isNumber: boolean, { decimal }: Spelling) =>
  isNumber ? text : (plainNumber(text, decimal ?? 'point') ?? (decimal ? undefined : plainNumber(text, 'comma')));

/** An exact label comes first, then the loosest spelling that still leaves one choice. */
function choiceFinder(choices: readonly Choice[]): (text: string) => Choice | undefined {
  const folded = (label: string) => label.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
  // A sign or a point inside a label, as in "A-" or "1.5", is part of its meaning.
  const loose = (label: string) => (/^[\p{L}\p{M}\s_-]*\p{L}\.?$/u.test(label) ? looseName(label) : folded(label));
  const indexes = [String, folded, loose].map((key) => {
    const index = new Map<string, Choice[]>();
    for (const choice of choices) index.set(key(choice.label), [...(index.get(key(choice.label)) ?? []), choice]);
    return (text: string) => index.get(key(text));
  });
  return (text) => {
    for (const find of indexes) {
      const found = find(text);
      if (found) return found.length === 1 ? found[0] : undefined;
    }
    return undefined;
  };
}

function momentReader(kind: 'time' | 'date', { dateOrder, locale }: Spelling, refuse: Refuse): TextReader {
  const isoTimes = new IsoTimes(locale);
  const quick = (text: string) => (kind === 'time' && !locale.dateFormat ? isoTimes.read(text) : undefined);

  function respelled(given: string): string {
    const text = given.normalize('NFKC').trim();
    if (/^-?[\d.]+$/.test(text) && Number.isFinite(Number(text)))
      return numberAsMoment(text) ?? refuse(given, 'is a number, not a date');
    if (locale.dateFormat && !dateOrder) return text;
    if (/^\d\d?:[\d:]+\s*([ap]\.?m\.?)?$/i.test(text)) return refuse(given, 'has no date');
    const match = numericDate.exec(text);
    if (!match) return tidied(text);
    const read = dateOrder ? inOrder(match, dateOrder) : (inOrder(match, 'dmy') ?? inOrder(match, 'mdy'));
    return tidied(read ?? refuse(given, `is not a date${dateOrder ? ` in the order ${dateOrder}` : ''}`));
  }

  return (given) => {
    const direct = quick(given);
    if (direct !== undefined) return time(direct);
    const text = respelled(given);
    const seconds = quick(text);
    return seconds === undefined ? character(text) : time(seconds);
  };
}

/** An amount and a code, which can be followed by the time of conversion and by the functional amounts. */
function currencyReader(spelling: Spelling, refuse: Refuse): TextReader {
  return (text, isNumber) => {
    if (/^-?[\d.]+ [A-Z]{3} -?\d+( -?[\d.]+ [A-Z]{3})*$/.test(text)) {
      const [amount = '', code = '', seconds, ...rest] = text.split(' ');
      const functional = rest.flatMap((worth, at) => (at % 2 === 0 ? { amount: worth, code: rest[at + 1] ?? '' } : []));
      return { type: 'currency', amount, code, functional, conversionTime: Number(seconds) || undefined };
    }
    const { amount, code } = splitCurrency(text);
    const digits = numberIn(amount, isNumber, spelling) ?? refuse(text, 'is not a currency value, such as 10.24 EUR');
    return character(`${digits} ${code}`);
  };
}

function textReader(schema: Schema, field: Field, spelling: Spelling, refuse: Refuse): TextReader {
  if (field.id === coreFields.statusHistory) {
    const choices = choicesOf(schema.find(coreFields.status));
    return (text) =>
      text.trimStart().startsWith('{')
        ? (readStatusHistoryJson(text) ?? refuse(text, 'is not an object with a user and a time for each status'))
        : { type: 'statusHistory', visits: decodeStatusHistory(text, choices) };
  }
  const { kind } = field.type;
  switch (kind) {
    case 'integer':
    case 'real':
    case 'decimal':
      return (text, isNumber) => {
        const mark = spelling.decimal ? ` with a decimal ${spelling.decimal}` : '';
        return character(numberIn(text, isNumber, spelling) ?? refuse(text, `is not a number${mark}`));
      };
    case 'selection': {
      const find = choiceFinder(field.type.choices);
      return (text) => {
        const choice = find(text);
        return choice ? { type: 'selection', value: choice.value } : character(text.replace(/^(\d+)\.0+$/, '$1'));
      };
    }
    case 'time':
    case 'date':
      return momentReader(kind, spelling, refuse);
    case 'timeOfDay':
      return (text) =>
        character((/^0\.\d+$/.test(text) && `${serialText(Number(text)) ?? ''} 00:00`.split(' ')[1]) || text);
    case 'diary':
      return (text) => {
        if (/^\s*\[\s*(\{\s*"(user|time|text)"|\]\s*$)/.test(text)) {
          return readDiaryJson(text) ?? refuse(text, 'is not a list of items with a user, a time and a text');
        }
        return text.includes('\x04') ? { type: 'diary', items: decodeDiary(text) } : character(text);
      };
    case 'currency':
      return currencyReader(spelling, refuse);
    case 'character':
    case 'attachment':
    case 'layout':
      return character;
  }
}

/** For an attachment field it gives the path, as text. */
export function cellReader(schema: Schema, field: Field, spelling: Spelling): CellReader {
  const refuse: Refuse = (text, fault) => {
    const shown = isPassword(field) ? undefined : text;
    const value = shown === undefined ? '' : `${quote(shown)} `;
    throw refusal(
      'wrongType',
      `The value ${value}for ${schema.mention(field)} ${fault}.`,
      schema.subject(field, shown),
    );
  };
  const read = textReader(schema, field, spelling, refuse);
  const { kind } = field.type;
  // An empty cell empties a field that can be empty. Any other gets its default, or keeps what it has.
  const ifEmpty = field.option === 'optional' && kind !== 'diary' && !isPassword(field) ? null : undefined;
  const keepsBlanks = kind === 'character' && field.option !== 'system';

  return (cell) => {
    if (cell === undefined) return undefined;
    const text = textOf(cell);
    if (text === '' || (!keepsBlanks && text.trim() === '')) return ifEmpty;
    const mark = typeof cell === 'string' ? undefined : cell;
    if (mark?.kind === 'error') refuse(text, 'is an error in the spreadsheet');
    const fault = textFault(text);
    if (fault) refuse(text, fault);

    const value =
      mark?.kind === 'value' && (kind !== 'character' || mark.value.type !== 'selection')
        ? mark.value
        : read(field.id === coreFields.entryId ? text.trim() : text, mark?.kind === 'number');
    if (kind === 'attachment' || (kind === 'character' && value?.type === 'character')) return value;
    return convertForField(value, schema, field, spelling.locale);
  };
}
