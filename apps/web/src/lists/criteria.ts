import { isPlainWords, qualificationFromExample, qualificationFromWords } from '@redress/forms';
import { checkQualification, parseQualification, printQualification, type Scope } from '@redress/language';
import {
  character,
  collecting,
  coreFields,
  labelOf,
  refuseOnError,
  type Field,
  type Message,
  type Qualification,
  type Schema,
  type SortKey,
} from '@redress/model';
import { locale } from '../server/locale.js';
import { defaultColumns, isListable } from './columns.js';

/** A choice's value, or null for an empty field. */
export type Chosen = readonly (number | null)[];

/** What the user asks for. An entry must meet all three. */
export interface Criteria {
  /** The query bar: a qualification, or plain words. */
  readonly text: string;
  readonly example: ReadonlyMap<number, string>;
  /** The filters of selection columns. */
  readonly only: ReadonlyMap<number, Chosen>;
}

export const noCriteria: Criteria = { text: '', example: new Map(), only: new Map() };

const numbersIn = (text: string | null) => (text ?? '').split(',').filter((part) => /^-?\d+$/.test(part));

export const columnsIn = (text: string | null): number[] => [...new Set(numbersIn(text).map(Number))];

export const sortIn = (text: string | null): SortKey[] =>
  numbersIn(text).map((part) => ({ field: Math.abs(Number(part)), descending: part.startsWith('-') }));

export const sortText = (sort: readonly SortKey[]): string =>
  sort.map(({ field, descending }) => `${descending ? '-' : ''}${field}`).join();

/** `q` is the bar, `is.8` the example for field 8, and `in.7` the filter of field 7. */
export function criteriaIn(query: URLSearchParams): Criteria {
  const byField = (prefix: string) =>
    [...query].flatMap(([name, text]) =>
      name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length))
        ? [[Number(name.slice(prefix.length)), text] as const]
        : [],
    );
  const chosenIn = (text: string) => [...numbersIn(text).map(Number), ...(text.includes('none') ? [null] : [])];
  return {
    text: query.get('q') ?? '',
    example: new Map(byField('is.')),
    only: new Map(byField('in.').map(([id, text]) => [id, chosenIn(text)])),
  };
}

export function queryOf({ text, example, only }: Criteria): Record<string, string> {
  const parts: (readonly [string, string])[] = [
    ['q', text.trim()],
    ...Array.from(example, ([id, typed]) => [`is.${id}`, typed.trim()] as const).sort(),
    ...Array.from(only, ([id, chosen]) => [`in.${id}`, chosen.map((it) => it ?? 'none').join()] as const).sort(),
  ];
  return Object.fromEntries(parts.filter(([, value]) => value !== ''));
}

export const criteriaText = (criteria: Criteria): string => new URLSearchParams(queryOf(criteria)).toString();

export const searchScope = (schema: Schema): Scope => ({ schema, use: 'search', locale: locale() });

/** Plain words are looked for in the summary and in the columns that the schema's list has by default. */
function wordFields(schema: Schema, searchable: readonly Field[]): Field[] {
  const ids = [coreFields.shortDescription, ...defaultColumns(schema, searchable.filter(isListable))];
  return searchable.filter(({ id }) => ids.includes(id));
}

function fromBar(schema: Schema, searchable: readonly Field[], text: string): Qualification | undefined {
  if (isPlainWords(text)) return qualificationFromWords(wordFields(schema, searchable), text);
  const parsed = parseQualification(text, searchScope(schema));
  refuseOnError(checkQualification(parsed, searchScope(schema)));
  return parsed;
}

function fromFilter(field: Field, chosen: Chosen): Qualification | undefined {
  const terms = chosen.map((value): Qualification => {
    const given = value === null ? null : character(labelOf(field, value) ?? String(value));
    const left = { kind: 'field', fieldId: field.id, source: 'entry' } as const;
    return { kind: 'comparison', operator: '=', left, right: { kind: 'value', value: given } };
  });
  return terms.length > 1 ? { kind: 'or', terms } : terms[0];
}

export interface Reading {
  /** Empty matches every entry. Unset if there are faults. */
  readonly qualification?: string;
  readonly barFaults: readonly Message[];
  /** Each names its field. */
  readonly fieldFaults: readonly Message[];
}

/** The one qualification that the criteria stand for. */
export function readCriteria(schema: Schema, searchable: readonly Field[], criteria: Criteria): Reading {
  const [barFaults, fieldFaults]: [Message[], Message[]] = [[], []];
  const bar = collecting(barFaults, () => fromBar(schema, searchable, criteria.text));
  const rest = [
    collecting(fieldFaults, () => qualificationFromExample(schema, criteria.example, locale())),
    ...Array.from(criteria.only, ([id, chosen]) => collecting(fieldFaults, () => fromFilter(schema.field(id), chosen))),
  ].filter((term) => term !== undefined);
  if (barFaults.length + fieldFaults.length > 0) return { barFaults, fieldFaults };
  if (rest.length === 0 && !isPlainWords(criteria.text)) {
    return { qualification: criteria.text.trim(), barFaults, fieldFaults };
  }

  const terms = [...(bar ? [bar] : []), ...rest].flatMap((term) => (term.kind === 'and' ? term.terms : [term]));
  const whole = terms.length > 1 ? ({ kind: 'and', terms } as const) : terms[0];
  return { qualification: printQualification(whole, searchScope(schema)), barFaults, fieldFaults };
}
