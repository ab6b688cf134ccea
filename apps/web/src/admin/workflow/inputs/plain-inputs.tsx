import { Chip, Group, Input, NumberInput, Select, type NumberInputProps, type SelectProps } from '@mantine/core';
import type { EditableKind, NamedKinds } from '@redress/model';
import { useState, type ReactNode } from 'react';
import { useDefinitions } from '../definition-calls.js';

type Own = 'data' | 'value' | 'defaultValue' | 'onChange';

/** Values with their labels. */
export type Options<Value> = readonly (readonly [Value, string])[];

interface Choosing<Value> {
  readonly options: Options<Value>;
  readonly value: NoInfer<Value>;
  readonly onChange: (value: NoInfer<Value>) => void;
}

/** One of a few values of any type. */
export function Choice<const Value>({ options, value, onChange, ...rest }: Choosing<Value> & Omit<SelectProps, Own>) {
  const at = options.findIndex(([each]) => each === value);
  return (
    <Select
      allowDeselect={false}
      {...rest}
      data={options.map(([, label], index) => ({ value: String(index), label }))}
      value={at < 0 ? null : String(at)}
      onChange={(index) => {
        const option = index === null ? undefined : options[Number(index)];
        if (option) onChange(option[0]);
      }}
    />
  );
}

interface TogglesProps<Value> {
  readonly label: string;
  readonly hideLabel?: boolean;
  readonly description?: ReactNode;
  readonly options: Options<Value>;
  /** What is not among the options stays in it. */
  readonly value: readonly Value[];
  readonly onChange: (value: Value[]) => void;
}

/** Any number of a few values. */
export function Toggles<Value>({ label, hideLabel, description, options, value, onChange }: TogglesProps<Value>) {
  const toggle = (each: Value) => onChange(value.includes(each) ? value.filter((it) => it !== each) : [...value, each]);
  return (
    <Input.Wrapper label={hideLabel ? undefined : label} labelElement="div" description={description}>
      <Group gap={6} mt={4} role="group" aria-label={label}>
        {options.map(([each, text]) => (
          <Chip key={text} size="sm" radius="md" checked={value.includes(each)} onChange={() => toggle(each)}>
            {text}
          </Chip>
        ))}
      </Group>
    </Input.Wrapper>
  );
}

type WholeInputProps = Omit<NumberInputProps, Own> & { value: number; onChange: (value: number) => void };

/** A whole number that cannot be left out. Left blank, it shows its last value again. */
export function WholeInput({ value, onChange, ...rest }: WholeInputProps) {
  const [unfinished, setUnfinished] = useState<string>();
  return (
    <NumberInput
      allowDecimal={false}
      allowNegative={false}
      hideControls
      {...rest}
      value={unfinished ?? value}
      onBlur={() => setUnfinished(undefined)}
      onChange={(given) => {
        setUnfinished(typeof given === 'string' ? given : undefined);
        if (given !== '' && Number(given) !== value) onChange(Number(given));
      }}
    />
  );
}

type DefinitionPickerProps<Kind extends EditableKind> = Omit<SelectProps, Own> & {
  readonly kind: Kind;
  readonly only?: (body: NamedKinds[Kind]) => boolean;
  readonly value: string | null | undefined;
  readonly onChange: (name: string | null) => void;
};

/** What is chosen stays on offer even if it is gone. */
export function DefinitionPicker<Kind extends EditableKind>(props: DefinitionPickerProps<Kind>) {
  const { kind, only = () => true, value, onChange, ...rest } = props;
  const { data, error } = useDefinitions(kind);
  const names = (data ?? []).filter(only).map(({ name }) => name);
  const isGone = value && data && !data.some(({ name }) => name === value);
  return (
    <Select
      searchable
      limit={200}
      allowDeselect={false}
      nothingFoundMessage={data ? 'Nothing matches' : 'Loading…'}
      error={error?.message ?? (isGone && 'This does not exist.')}
      {...rest}
      data={[...new Set(value ? [...names, value] : names)]}
      value={value || null}
      onChange={(name) => onChange(name)}
    />
  );
}
