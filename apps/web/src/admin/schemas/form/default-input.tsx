import { convertDefault } from '@redress/language';
import { collecting, coreFields, isPassword, keywords, type Keyword, type Value } from '@redress/model';
import { FieldInput } from '../../../fields/field-input.js';
import { locale } from '../../../server/locale.js';
import { editsOf, type FieldProps } from './form-designing.js';
import { OneOf } from './inputs.js';

const meanings: Partial<Record<Keyword, string>> = {
  USER: 'who submits',
  TIMESTAMP: 'now',
  TIME: 'the time',
  DATE: 'today',
  GROUPS: 'their groups',
};

export function DefaultInput(props: FieldProps) {
  const { on, field } = props;
  const { set } = editsOf(props);
  const { id, type, option, default: preset } = field;
  const isPrefix = id === coreFields.entryId && on.schema.isRegular;
  if (['layout', 'attachment'].includes(type.kind) || isPassword(field) || (option === 'system' && !isPrefix))
    return null;

  const fits = (keyword: Keyword) =>
    !isPrefix && collecting([], () => convertDefault({ kind: 'keyword', keyword }, on.schema, field, locale()));
  const offered = keywords
    .filter(fits)
    .map((it) => [it, [`$${it}$`, meanings[it]].filter(Boolean).join(': ')] as const);
  const setValue = (value: Value) => {
    const isPlain = value && value.type !== 'diary' && value.type !== 'statusHistory' && value.type !== 'attachment';
    set({ default: isPlain ? { kind: 'value', value } : undefined });
  };
  // A diary's default is the text of its first note.
  const plainType =
    type.kind === 'diary' || type.kind === 'character' ? ({ kind: 'character', maxLength: 255 } as const) : type;

  return (
    <>
      {offered.length > 0 && (
        <OneOf<Keyword | 'value'>
          label="Default"
          options={[['value', 'A fixed value, or none'], ...offered]}
          value={preset?.kind === 'keyword' ? preset.keyword : 'value'}
          onChange={(keyword) => set({ default: keyword === 'value' ? undefined : { kind: 'keyword', keyword } })}
        />
      )}
      {preset?.kind !== 'keyword' && (
        <FieldInput
          schema={on.schema}
          field={{
            ...field,
            type: type.kind === 'character' && (type.maxLength ?? Infinity) > 255 ? { kind: 'character' } : plainType,
            option: 'optional',
            helpText: '',
            displays: [],
          }}
          label={isPrefix ? 'Prefix of entry ids' : 'Default value'}
          value={preset?.value ?? null}
          onChange={setValue}
        />
      )}
    </>
  );
}
