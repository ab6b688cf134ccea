import {
  Divider,
  NativeSelect,
  NumberInput,
  Stack,
  Title,
  type NativeSelectProps,
  type NumberInputProps,
} from '@mantine/core';
import type { ReactNode } from 'react';

export const PanelPart = ({ title, children }: { title: string; children: ReactNode }) => (
  <Stack gap="xs">
    <Divider mx={-12} color="var(--line)" />
    <Title order={3}>{title}</Title>
    {children}
  </Stack>
);

interface OneOfProps<Value extends string> extends Omit<NativeSelectProps, 'onChange'> {
  readonly options: readonly (readonly [value: Value, label: string])[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export const OneOf = <Value extends string>({ options, onChange, ...rest }: OneOfProps<Value>) => (
  <NativeSelect
    {...rest}
    disabled={options.length < 2}
    data={options.map(([value, label]) => ({ value, label }))}
    onChange={({ target }) => {
      const chosen = options[target.selectedIndex];
      if (chosen) onChange(chosen[0]);
    }}
  />
);

type OptionalNumberProps = Omit<NumberInputProps, 'value' | 'onChange'> & {
  readonly value: number | undefined;
  readonly onChange: (value: number | undefined) => void;
};

/** A count, unless told otherwise. Empty is undefined. */
export const OptionalNumber = ({ value, onChange, ...rest }: OptionalNumberProps) => (
  <NumberInput
    hideControls
    allowDecimal={false}
    allowNegative={false}
    max={2_147_483_647}
    {...rest}
    value={value ?? ''}
    onValueChange={({ floatValue }) => floatValue !== value && onChange(floatValue)}
  />
);
