import { convertForField, decodeDiary, decodeStatusHistory } from '@redress/language';
import {
  choicesOf,
  collecting,
  coreFields,
  error,
  isPassword,
  refusal,
  textFault,
  textIn,
  valueTypeOf,
  warning,
  type Field,
  type InputValue,
  type InputValues,
  type Locale,
  type Message,
  type Schema,
  type Value,
} from '@redress/model';
import type { ChangeEnvironment } from '@redress/workflow';

/** Finds the fields that a caller's values are meant for. Faults, and the warnings for ignored values, go to `messages`. */
export function givenFields(
  schema: Schema,
  values: InputValues,
  operation: 'create' | 'set' | 'merge' | 'service',
  messages: Message[],
): Map<Field, InputValue> {
  const given = new Map<Field, InputValue>();
  for (const [name, value] of values) {
    const field = schema.find(name) ?? collecting(messages, () => schema.field(name));
    if (!field) continue;
    const about = (text: string) => [`The ${schema.mention(field)} ${text}.`, schema.subject(field)] as const;

    if (given.has(field)) {
      messages.push(error('fieldGivenTwice', ...about('is given twice')));
    } else if (field.option === 'system' && operation !== 'merge') {
      messages.push(warning('systemFieldIgnored', ...about('is kept by the server, so its value was ignored')));
    } else if (valueTypeOf(field) !== undefined) {
      given.set(field, value);
    } else if (value !== null) {
      messages.push(error('wrongType', ...about('is part of the layout, and holds no value')));
    }
  }
  return given;
}

/** Puts a caller's values into a change, each in its field's type. */
export function takeValues(
  environment: ChangeEnvironment,
  given: ReadonlyMap<Field, InputValue>,
  locale: Locale,
  messages: Message[],
): void {
  for (const [field, input] of given) {
    collecting(messages, () => environment.change.set(field, valueFor(field, input, environment, locale)));
  }
}

const hasSeparators = (text: string) => text.includes('\x03') || text.includes('\x04');

function valueFor(field: Field, input: InputValue, environment: ChangeEnvironment, locale: Locale): Value {
  const { schema, operation } = environment.change;
  if (input?.type === 'keyword') return environment.keywordFor(field, input.keyword);

  const refuse = (name: Parameters<typeof refusal>[0], text: string) =>
    refusal(name, `The ${schema.mention(field)} ${text}.`, schema.subject(field));
  const text = textIn(input);
  const type = valueTypeOf(field);

  const passwordFault = isPassword(field) && text !== undefined && textFault(text);
  if (passwordFault) throw refuse('wrongType', passwordFault);
  if (type === 'diary' && operation === 'set' && input === null) {
    throw refuse('diarySetToNull', 'is a diary, whose items cannot be removed');
  }
  if (input?.type === 'diary' && type === 'diary' && operation !== 'merge') {
    throw refuse('wrongType', 'takes the text of one new note; only a merge brings a whole diary');
  }

  let value = input;
  if (operation === 'merge' && text) {
    if (type === 'diary' && hasSeparators(text)) value = { type, items: decodeDiary(text) };
    if (type === 'statusHistory')
      value = { type, visits: decodeStatusHistory(text, choicesOf(schema.find(coreFields.status))) };
  }
  return convertForField(value, schema, field, locale);
}
