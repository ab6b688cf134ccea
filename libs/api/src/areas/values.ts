import {
  keywords,
  limits,
  type AttachmentValue,
  type CurrencyValue,
  type DiaryItem,
  type InputValue,
  type StatusVisit,
  type Value,
} from '@redress/model';
import type * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';

export const diaryItems = (text: map.Mapping<string, string>) =>
  map.list(map.message<DiaryItem, wire.DiaryItem>({ user: text, time: map.timestamp, text }));

const items = diaryItems(map.valueText);
const label = map.optional(map.valueText);
const keyword = map.word(keywords, 'keyword');
const visits = map.list(
  map.message<StatusVisit, wire.StatusVisit>({
    status: map.defaulting(map.int32, 0),
    label,
    user: map.valueText,
    time: map.timestamp,
  }),
);

const money = map.message<Omit<CurrencyValue, 'type'>, wire.Money>({
  amount: map.decimal,
  code: map.text,
  conversionTime: map.optional(map.timestamp),
  functional: map.list(map.message({ code: map.text, amount: map.decimal })),
});

const file = map.message<Omit<AttachmentValue, 'type'>, wire.Attachment>({
  name: map.valueText,
  bytes: map.defaulting(map.count64, 0),
  contentId: map.text,
});

export const attachment: map.Mapping<AttachmentValue, wire.Attachment> = {
  toWire: file.toWire,
  fromWire: (given) => ({ type: 'attachment', ...file.fromWire(given) }),
};

const wireKinds = [
  ...['null', 'text', 'integer', 'real', 'decimal', 'selection', 'time', 'date', 'timeOfDay'],
  ...['diary', 'statusHistory', 'keyword', 'currency', 'attachment'],
];

function kindOf(value: InputValue): wire.Value['kind'] {
  if (value === null) return { $case: 'null', value: 0 };
  map.assertObject(value);
  switch (value.type) {
    case 'character':
      return { $case: 'text', value: map.valueText.toWire(value.value) };
    case 'integer':
      return { $case: 'integer', value: map.int64.toWire(value.value) };
    case 'real':
      return { $case: 'real', value: map.double.toWire(value.value) };
    case 'decimal':
      return { $case: 'decimal', value: map.decimal.toWire(value.value) };
    case 'selection':
      return { $case: 'selection', value: { number: map.int32.toWire(value.value), label: label.toWire(value.label) } };
    case 'time':
      return { $case: 'time', value: map.timestamp.toWire(value.value) };
    case 'date':
      return { $case: 'date', value: map.date.toWire(value.value) };
    case 'timeOfDay':
      return { $case: 'timeOfDay', value: map.timeOfDay.toWire(value.value) };
    case 'diary':
      return { $case: 'diary', value: { items: map.at('items', items.toWire, value.items) } };
    case 'statusHistory':
      return { $case: 'statusHistory', value: { visits: map.at('visits', visits.toWire, value.visits) } };
    case 'keyword':
      return { $case: 'keyword', value: keyword.toWire(value.keyword) };
    case 'currency':
      return { $case: 'currency', value: money.toWire(value) };
    case 'attachment':
      return { $case: 'attachment', value: attachment.toWire(value) };
    default:
      value satisfies never;
      throw map.malformed('has no known type');
  }
}

function selectionOf({ number, label }: wire.Selection): Value {
  if (label === undefined) {
    if (number === undefined) throw map.malformed('is a selection with neither a number nor a label');
    return { type: 'selection', value: number };
  }
  const text = map.valueText.fromWire(label);
  return number === undefined ? { type: 'character', value: text } : { type: 'selection', value: number, label: text };
}

function valueOf(given: wire.Value | undefined): InputValue {
  const kind = given?.kind;
  switch (kind?.$case) {
    case 'text':
      return { type: 'character', value: map.valueText.fromWire(kind.value) };
    case 'null':
      return null;
    case 'integer':
      return { type: 'integer', value: map.int64.fromWire(kind.value) };
    case 'real':
      return { type: 'real', value: kind.value };
    case 'decimal':
      return { type: 'decimal', value: map.decimal.fromWire(kind.value) };
    case 'selection':
      return selectionOf(kind.value);
    case 'time':
      return { type: 'time', value: map.timestamp.fromWire(kind.value) };
    case 'date':
      return { type: 'date', value: map.date.fromWire(kind.value) };
    case 'timeOfDay':
      return { type: 'timeOfDay', value: map.timeOfDay.fromWire(kind.value) };
    case 'diary':
      return { type: 'diary', items: map.at('items', items.fromWire, kind.value.items) };
    case 'statusHistory':
      return { type: 'statusHistory', visits: map.at('visits', visits.fromWire, kind.value.visits) };
    case 'keyword':
      return { type: 'keyword', keyword: keyword.fromWire(kind.value) };
    case 'currency':
      return { type: 'currency', ...money.fromWire(kind.value) };
    case 'attachment':
      return attachment.fromWire(kind.value);
    case undefined:
      throw map.noneSet(wireKinds);
  }
}

export const inputValue: map.Mapping<InputValue, wire.Value> = {
  toWire: (value) => ({ kind: kindOf(value) }),
  fromWire: valueOf,
};

export const value = map.narrowed(inputValue, (given) => given?.type !== 'keyword', 'cannot be a keyword');

/** Converts all values of an entry, and reports each faulty one under its key. */
function byField<From, To>(
  values: ReadonlyMap<string, From>,
  checkKey: (key: string) => string,
  convert: (from: From) => To,
): Map<string, To> {
  const converted = new Map<string, To>();
  let faults: map.Fault[] | undefined;
  for (const [key, from] of values) {
    const field = map.at(key, checkKey, key);
    try {
      converted.set(field, convert(from));
    } catch (thrown) {
      if (!(thrown instanceof map.Malformed)) throw thrown;
      faults ??= [];
      for (const fault of thrown.faults) faults.push({ ...fault, name: 'wrongType', field });
      if (faults.length >= limits.storedFields) break;
    }
  }
  if (faults) throw new map.Malformed(faults);
  return converted;
}

const valueMap = <Model>(
  item: map.Mapping<Model, wire.Value>,
): map.Mapping<ReadonlyMap<string, Model>, Map<string, wire.Value>> => ({
  toWire(values) {
    if (!(values instanceof Map)) throw map.notA('a Map', values);
    return byField<Model, wire.Value>(values, map.fieldRef.toWire, item.toWire);
  },
  fromWire: (values = new Map<string, wire.Value>()) => byField(values, map.text.fromWire, item.fromWire),
});

export const inputValues = valueMap(inputValue);
export const values = valueMap(value);
