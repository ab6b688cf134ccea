import { Autocomplete, Checkbox, Group, Select, TagsInput, TextInput } from '@mantine/core';
import { checkPattern } from '@redress/language';
import { limits, ranges, type CharacterType, type Currency, type CurrencyType, type FieldType } from '@redress/model';
import { useDefinitions } from '../../workflow/definition-calls.js';
import { editsOf, type FieldProps } from './form-designing.js';
import { OneOf, OptionalNumber } from './inputs.js';

interface TypeProps<Type> {
  readonly type: Type;
  readonly set: (changes: Partial<Type>) => void;
}

const patterns = ['$ALNUM$', '$ALPHA$', '$DIGIT$', '$LOWER$', '$MENU$', '$PRINT$', '$UPPER$'];
const megabyte = 1024 * 1024;

const FullText = ({ type, set }: TypeProps<{ fullText?: boolean }>) => (
  <Checkbox
    label="Index for full-text search"
    description="The search box then finds its words. LIKE on it looks for words in any form, instead of matching the whole text. What it already holds is indexed after you save."
    checked={type.fullText ?? false}
    onChange={({ target }) => set({ fullText: target.checked || undefined })}
  />
);

function CharacterLimits({ type, set }: TypeProps<CharacterType>) {
  const known = useDefinitions('menu').data ?? [];
  const menus = new Set([...known.map(({ name }) => name), ...(type.menu ? [type.menu] : [])]);
  return (
    <>
      <Group grow gap="xs">
        <OptionalNumber
          label="Length"
          placeholder="Any"
          value={type.maxLength}
          onChange={(it) => set({ maxLength: it || undefined })}
        />
        <OneOf
          label="Counted in"
          options={[
            ['characters', 'Characters'],
            ['bytes', 'Bytes'],
          ]}
          value={type.lengthUnit ?? 'characters'}
          onChange={(lengthUnit) => set({ lengthUnit })}
        />
      </Group>
      <Autocomplete
        label="Pattern"
        placeholder="Such as [A-Z]% or $DIGIT$"
        data={patterns}
        error={type.pattern && checkPattern(type.pattern)?.text}
        value={type.pattern ?? ''}
        onChange={(pattern) => set({ pattern: pattern || undefined })}
      />
      <Select
        label="Menu"
        placeholder="None"
        searchable
        clearable
        limit={200}
        nothingFoundMessage="No menu matches"
        data={[...menus]}
        value={type.menu ?? null}
        onChange={(menu) =>
          set({ menu: menu ?? undefined, menuStyle: menu ? (type.menuStyle ?? 'overwrite') : undefined })
        }
      />
      {type.menu && (
        <OneOf
          label="A choice from the menu"
          options={[
            ['overwrite', 'Replaces the text'],
            ['append', 'Is added to the text'],
          ]}
          value={type.menuStyle ?? 'overwrite'}
          onChange={(menuStyle) => set({ menuStyle })}
        />
      )}
      <OneOf
        label="A search by example matches"
        options={[
          ['anywhere', 'Anywhere in the text'],
          ['leading', 'The start of the text'],
          ['equal', 'The whole text'],
        ]}
        value={type.queryMatch ?? 'anywhere'}
        onChange={(queryMatch) => set({ queryMatch })}
      />
      <FullText type={type} set={set} />
    </>
  );
}

const bounds = [
  ['min', 'Minimum'],
  ['max', 'Maximum'],
] as const;

const NumberRange = ({ type, set, whole }: TypeProps<{ min?: number; max?: number }> & { whole?: boolean }) => (
  <Group grow gap="xs">
    {bounds.map(([key, label]) => (
      <OptionalNumber
        key={key}
        label={label}
        allowNegative
        allowDecimal={!whole}
        min={whole ? ranges.integer.min : undefined}
        max={whole ? ranges.integer.max : undefined}
        value={type[key]}
        onChange={(bound) => set({ [key]: bound })}
      />
    ))}
  </Group>
);

/** They stay text, since a number would round them. */
const DecimalRange = ({ type, set }: TypeProps<{ min?: string; max?: string }>) => (
  <Group grow gap="xs" align="start">
    {bounds.map(([key, label]) => (
      <TextInput
        key={key}
        label={label}
        inputMode="decimal"
        error={!/^-?\d+(\.\d+)?$/.test(type[key] ?? '0') && 'Digits, such as -12.50'}
        value={type[key] ?? ''}
        onChange={({ target }) => set({ [key]: target.value.trim() || undefined })}
      />
    ))}
  </Group>
);

const Precision = ({ type, set, usual }: TypeProps<{ precision?: number }> & { usual: string }) => (
  <OptionalNumber
    label="Decimal places"
    placeholder={usual}
    max={ranges.decimalDigits}
    value={type.precision}
    onChange={(precision) => set({ precision })}
  />
);

function usualPrecision(code: string): number {
  if (!/^[A-Z]{3}$/.test(code)) return 2;
  return (
    new Intl.NumberFormat('en', { style: 'currency', currency: code }).resolvedOptions().maximumFractionDigits ?? 2
  );
}

function Currencies({ type, set }: TypeProps<CurrencyType>) {
  const listed = [...(type.allowed ?? []), ...(type.functional ?? [])];
  const precisions = new Map(listed.map(({ code, precision }) => [code, precision]));
  const named = (codes: string[]): Currency[] =>
    [...new Set(codes.map((code) => code.toUpperCase()))].map((code) => ({
      code,
      precision: precisions.get(code) ?? usualPrecision(code),
    }));
  const setPrecision = (code: string, precision = 0) => {
    const changed = (list?: readonly Currency[]) => list?.map((it) => (it.code === code ? { code, precision } : it));
    set({ allowed: changed(type.allowed), functional: changed(type.functional) });
  };
  const lists = [
    ['allowed', 'Allowed currencies', 'Any'],
    ['functional', 'Also kept in', 'None'],
  ] as const;
  return (
    <>
      {lists.map(([key, label, empty]) => (
        <TagsInput
          key={key}
          label={label}
          placeholder={type[key]?.length ? undefined : empty}
          data={Intl.supportedValuesOf('currency')}
          limit={20}
          value={type[key]?.map(({ code }) => code) ?? []}
          onChange={(codes) => set({ [key]: codes.length > 0 ? named(codes) : undefined })}
        />
      ))}
      {Array.from(precisions, ([code, precision]) => (
        <OptionalNumber
          key={code}
          label={`Decimal places of ${code}`}
          value={precision}
          onChange={(it) => setPrecision(code, it)}
        />
      ))}
    </>
  );
}

/** Null for a type that has no limits. */
export function limitInputs(props: FieldProps) {
  const { type } = props.field;
  const of = <Type extends FieldType>(it: Type): TypeProps<Type> => ({
    type: it,
    set: (changes) => editsOf(props).set({ type: { ...it, ...changes } }, changes),
  });
  switch (type.kind) {
    case 'character':
      return <CharacterLimits {...of(type)} />;
    case 'diary':
      return <FullText {...of(type)} />;
    case 'integer':
      return <NumberRange {...of(type)} whole />;
    case 'real':
      return (
        <>
          <NumberRange {...of(type)} />
          <Precision {...of(type)} usual="As needed" />
        </>
      );
    case 'decimal':
    case 'currency':
      return (
        <>
          <DecimalRange {...of(type)} />
          <Precision {...of(type)} usual="2" />
          {type.kind === 'currency' && <Currencies {...of(type)} />}
        </>
      );
    case 'attachment':
      return (
        <OptionalNumber
          label="Largest file, in MB"
          allowDecimal
          placeholder={String(limits.attachmentBytes / megabyte)}
          max={limits.attachmentBytes / megabyte}
          value={type.maxBytes && Number((type.maxBytes / megabyte).toFixed(6))}
          onChange={(size) => of(type).set({ maxBytes: size && Math.round(size * megabyte) })}
        />
      );
    default:
      return null;
  }
}
