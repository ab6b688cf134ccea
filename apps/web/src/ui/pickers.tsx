import { MultiSelect, Select, type MultiSelectProps, type SelectProps } from '@mantine/core';
import { valueTypeOf, type Field, type Schema } from '@redress/model';
import { useGroups, useSchemas } from '../server/definitions.js';

type Own = 'data' | 'value' | 'defaultValue' | 'onChange';
type One<Value> = Omit<SelectProps, Own> & { value: Value | undefined; onChange: (value: Value | undefined) => void };
type Many<Value> = Omit<MultiSelectProps, Own> & { value: readonly Value[]; onChange: (value: Value[]) => void };

const shared = { searchable: true, limit: 200, nothingFoundMessage: 'Nothing matches' };

/** What is chosen stays on offer even if it is gone, so that saving never drops it unseen. */
function options(
  known: readonly (readonly [string | number, string])[],
  chosen: readonly (string | number | undefined)[],
) {
  const labels = new Map(known.map(([value, label]) => [String(value), label]));
  for (const value of chosen) {
    if (value !== undefined && value !== '' && !labels.has(String(value))) labels.set(String(value), String(value));
  }
  return Array.from(labels, ([value, label]) => ({ value, label }));
}

const useSchemaNames = () => (useSchemas(true).data ?? []).map(({ name }) => [name, name] as const);

export const SchemaPicker = ({ value, onChange, ...rest }: One<string>) => (
  <Select
    {...shared}
    allowDeselect={false}
    {...rest}
    data={options(useSchemaNames(), [value])}
    value={value || null}
    onChange={(name) => onChange(name ?? undefined)}
  />
);

export const SchemasPicker = ({ value, onChange, ...rest }: Many<string>) => (
  <MultiSelect {...shared} {...rest} data={options(useSchemaNames(), value)} value={[...value]} onChange={onChange} />
);

/** The groups in `without` are not offered. */
export function GroupsPicker({ value, onChange, without, ...rest }: Many<number> & { without?: readonly number[] }) {
  const offered = (useGroups().data?.groups ?? []).filter(({ id }) => value.includes(id) || !without?.includes(id));
  const known = offered.map(({ id, names }) => [id, names[0] ?? String(id)] as const);
  return (
    <MultiSelect
      {...shared}
      {...rest}
      data={options(known, value)}
      value={value.map(String)}
      onChange={(ids) => onChange(ids.map(Number))}
    />
  );
}

interface OfSchema {
  readonly schema: Schema | undefined;
  /** Unset offers the fields that hold values. */
  readonly only?: (field: Field) => boolean;
}

const holdsValues = (field: Field) => valueTypeOf(field) !== undefined;

const fieldNames = ({ schema, only = holdsValues }: OfSchema) =>
  (schema?.fields ?? [])
    .filter(only)
    .map(({ id, name }) => [id, name] as const)
    .sort(([, a], [, b]) => a.localeCompare(b));

export const FieldPicker = ({ schema, only, value, onChange, ...rest }: One<number> & OfSchema) => (
  <Select
    {...shared}
    allowDeselect={false}
    {...rest}
    data={options(fieldNames({ schema, only }), [value])}
    value={value === undefined ? null : String(value)}
    onChange={(id) => onChange(id === null ? undefined : Number(id))}
  />
);

export const FieldsPicker = ({ schema, only, value, onChange, ...rest }: Many<number> & OfSchema) => (
  <MultiSelect
    {...shared}
    {...rest}
    data={options(fieldNames({ schema, only }), value)}
    value={value.map(String)}
    onChange={(ids) => onChange(ids.map(Number))}
  />
);
