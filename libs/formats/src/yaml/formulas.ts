import {
  convertDefault,
  isoText,
  parseExpression,
  parseQualification,
  peerScope,
  printExpression,
  printQualification,
  printText,
  resolveText,
  type Scope,
} from '@redress/language';
import {
  character,
  choicesOf,
  collecting,
  isKeyword,
  labelOf,
  refusal,
  type Assignment,
  type Expression,
  type FieldDefault,
  type Qualification,
  type ScalarValue,
} from '@redress/model';
import { z } from 'zod';
import { converted, leaf, pairs, titled, type Form } from './forms.js';
import { settledExpression, settledQualification, settledValue } from './literals.js';
import { fieldName } from './names.js';
import type { Scalar } from './nodes.js';
import { localeOf, scopeOf, type Place } from './place.js';
import { asJson, writtenFrom } from './printing.js';
import { textShape } from './scalars.js';
import { defaultTree, expressionTree, qualificationTree } from './trees.js';

interface Spelling<Model> {
  readonly what: string;
  /** What stands under `exactly`. */
  readonly exact: z.ZodType<Model>;
  parse(given: Scalar, place: Place): Model;
  /** The best first. */
  spellings(model: Model, place: Place): Scalar[];
  /** The one form of all those that mean the same. */
  settled?(model: Model, place: Place): Model;
}

/** Written in the first spelling that reads back as the same, and else as the model holds it. So nothing is lost. */
function spelled<Model>(spelling: Spelling<Model>): Form<Model> {
  const settled = (model: Model, place: Place) => spelling.settled?.(model, place) ?? model;
  const parse = (given: Scalar, place: Place) => settled(spelling.parse(given, place), place);
  return leaf(
    spelling.what,
    z.union([textShape, z.null(), z.strictObject({ exactly: spelling.exact })]),
    (given, place) => (typeof given === 'object' && given !== null ? given.exactly : parse(given, place)),
    (model, place) => {
      const wanted = asJson(writtenFrom(settled(model, place)));
      const readsBack = (given: Scalar) => collecting([], () => asJson(writtenFrom(parse(given, place)))) === wanted;
      const found = collecting([], () => spelling.spellings(model, place))?.find(readsBack);
      return found === undefined ? new Map([['exactly', writtenFrom(model)]]) : found;
    },
  );
}

const qualificationIn = (scopeAt: (place: Place) => Scope) =>
  spelled<Qualification>({
    what: 'a qualification',
    exact: qualificationTree,
    parse(given, place) {
      const tree = parseQualification(String(given), scopeAt(place));
      if (tree) return tree;
      throw refusal('badSyntax', 'The qualification is empty. Leave its key out to match every entry.');
    },
    spellings: (tree, place) => [printQualification(tree, scopeAt(place))],
    settled: (tree, place) => settledQualification(tree, scopeAt(place).schema, place),
  });

export const condition = qualificationIn((place) => scopeOf(place, 'condition'));
export const search = qualificationIn((place) => scopeOf(place, 'search'));
export const menuSearch = qualificationIn(({ target }) => ({ schema: target, anyCurrent: true, use: 'search' }));
export const peerSearch = qualificationIn(() => peerScope());

/** A value as it is typed, a number as a number. */
function typedAs(value: ScalarValue | null, { field }: Place): Scalar[] {
  if (value === null) return [null];
  if (value.type === 'selection') return [labelOf(field, value.value) ?? value.value];
  const text = isoText(value);
  return value.type !== 'character' && String(Number(text)) === text ? [Number(text), text] : [text];
}

const isLabel = (given: Scalar, { field }: Place) => choicesOf(field).some(({ label }) => label === String(given));
const formula = /^[=']|[$"]|^[A-Z_]+\(/;

export const expression = titled(
  'assignment',
  'A value as it stands, or an assignment if it starts with = or a function, or holds $ or ".',
  spelled<Expression>({
    what: 'a value or an assignment',
    exact: expressionTree,
    parse(given, place) {
      if (given === null) return { kind: 'value', value: null };
      const text = String(given);
      const isText = typeof given === 'number' ? isLabel(given, place) : !formula.test(text);
      if (isText) return { kind: 'value', value: settledValue(character(text), place.field, place) };
      return parseExpression(text.replace(/^=/, ' '), scopeOf(place, 'assignment'));
    },
    spellings(tree, place) {
      const value = tree.kind === 'value' ? tree.value : undefined;
      const text = printExpression(tree, scopeOf(place, 'assignment'));
      return [...(value === undefined ? [] : typedAs(value, place)), text, `= ${text}`];
    },
    settled: settledExpression,
  }),
);

export const assignments = converted(
  pairs(fieldName, expression, (id, place) => ({ ...place, field: place.target.find(id) })),
  (entries): readonly Assignment[] => entries.map(([field, value]) => ({ field, value })),
  (items) => items.map(({ field, value }) => [field, value] as const),
);

export const template = titled(
  'template',
  'Text in which $Name$ stands for a field or a keyword.',
  spelled<string>({
    what: 'text',
    exact: z.string(),
    parse: (given, { own }) => resolveText(String(given ?? ''), own),
    spellings: (text, { own }) => [printText(text, own)],
  }),
);

export const fieldDefault = spelled<FieldDefault>({
  what: 'a value or a keyword',
  exact: defaultTree,
  parse(given, place) {
    const { own, field } = place;
    const text = String(given);
    const keyword = /^\$(\w+)\$$/.exec(text)?.[1] ?? '';
    if (isKeyword(keyword)) return { kind: 'keyword', keyword };
    const preset = { kind: 'value', value: settledValue(character(text), field, place) } as const;
    return field ? convertDefault(preset, own, field, localeOf(place)) : preset;
  },
  spellings(preset, place) {
    if (preset.kind === 'keyword') return [`$${preset.keyword}$`];
    const { value } = preset;
    return value?.type === 'currency' ? [`${value.amount} ${value.code}`] : value ? typedAs(value, place) : [];
  },
  settled: (preset, place) =>
    preset.kind === 'value' && preset.value?.type === 'selection'
      ? { kind: 'value', value: settledValue(preset.value, place.field, place) }
      : preset,
});
