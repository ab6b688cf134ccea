import { Select } from '@mantine/core';

interface NumberedSelectProps {
  readonly label: string;
  /** The labels of a selection field, each at the index that is its number. */
  readonly choices: readonly string[];
  /** A line for each choice. That of the chosen one is shown. */
  readonly meanings: readonly string[];
  readonly value: number;
  readonly onChange: (value: number) => void;
}

export const NumberedSelect = ({ label, choices, meanings, value, onChange }: NumberedSelectProps) => (
  <Select
    label={label}
    description={meanings[value]}
    inputWrapperOrder={['label', 'input', 'description']}
    allowDeselect={false}
    data={choices.map((choice, at) => ({ value: String(at), label: choice }))}
    value={String(value)}
    onChange={(chosen) => onChange(Number(chosen))}
  />
);
