import { Select } from '@mantine/core';
import type { Mapping } from '@redress/formats/data';
import { useState } from 'react';
import { locale } from '../server/locale.js';
import { encodings } from './encodings.js';
import type { FileCheck } from './file-check.js';
import classes from './import.module.css';
import { SettledInput } from './settled-input.js';

type Options<Value extends string> = readonly { readonly value: Value; readonly label: string }[];

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly options: Options<Value>;
  readonly value: Value | undefined;
  /** What holds while the user has chosen nothing. */
  readonly found: Value | undefined;
  readonly otherwise?: string;
  readonly onChange: (value: Value | undefined) => void;
}

function Choice<Value extends string>({ label, options, value, found, otherwise, onChange }: ChoiceProps<Value>) {
  const shown = value ?? found;
  const all =
    shown === undefined || options.some((it) => it.value === shown)
      ? options
      : [...options, { value: shown, label: shown }];
  return (
    <Select
      label={label}
      data={all}
      value={shown ?? null}
      placeholder={otherwise ?? 'Automatic'}
      searchable={all.length > 12}
      allowDeselect={false}
      clearable={value !== undefined}
      comboboxProps={{ width: 280, position: 'bottom-start' }}
      onChange={(chosen) => onChange(all.find((it) => it.value === chosen)?.value)}
    />
  );
}

const formats: Options<NonNullable<Mapping['format']>> = [
  { value: 'csv', label: 'CSV' },
  { value: 'tsv', label: 'Tab-separated' },
  { value: 'fixed', label: 'Fixed-width text' },
  { value: 'xlsx', label: 'Excel workbook' },
  { value: 'arx', label: 'AR export (.arx)' },
  { value: 'json', label: 'JSON' },
];
const delimiters: Options<string> = [
  { value: ',', label: 'Comma' },
  { value: ';', label: 'Semicolon' },
  { value: '\t', label: 'Tab' },
  { value: '|', label: 'Bar' },
  { value: ':', label: 'Colon' },
];
const dateOrders: Options<NonNullable<Mapping['dateOrder']>> = [
  { value: 'dmy', label: 'Day first' },
  { value: 'mdy', label: 'Month first' },
  { value: 'ymd', label: 'Year first' },
];
const decimals: Options<NonNullable<Mapping['decimal']>> = [
  { value: 'point', label: 'Point (1,234.5)' },
  { value: 'comma', label: 'Comma (1.234,5)' },
];
const named = (names: readonly string[]): Options<string> => names.map((value) => ({ value, label: value }));
const zones = named([...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])]);

interface NumbersProps {
  readonly label: string;
  readonly placeholder: string;
  readonly value: readonly number[] | undefined;
  readonly form: RegExp;
  readonly rule: string;
  readonly onChange: (numbers: number[] | undefined) => void;
}

function Numbers({ value, form, rule, onChange, ...rest }: NumbersProps) {
  const [faulty, setFaulty] = useState<string>();
  function settle(text: string) {
    const isSound = text.trim() === '' || form.test(text.trim());
    setFaulty(isSound ? undefined : text);
    if (isSound) onChange(text.match(/\d+/g)?.map(Number));
  }
  return <SettledInput {...rest} value={faulty ?? value?.join(', ') ?? ''} error={faulty && rule} onSettled={settle} />;
}

interface Props {
  readonly check: FileCheck;
  readonly mapping: Mapping;
  readonly onChange: (changes: Mapping) => void;
}

/** How the file is read: what was found, and what the user has chosen in its place. */
export function ReadingOptions({ check: { opened, checked }, mapping, onChange }: Props) {
  const table = opened?.table;
  const format = table?.format ?? mapping.format;
  const headerLine = mapping.headerLine ?? table?.headerLine;
  const found = checked?.data.conventions;
  return (
    <div className={classes.options}>
      <Choice
        label="Format"
        options={formats}
        value={mapping.format}
        found={format}
        onChange={(chosen) => onChange({ format: chosen, delimiter: undefined, widths: undefined })}
      />
      {format !== 'xlsx' && (
        <Choice
          label="Encoding"
          options={encodings}
          value={mapping.encoding}
          found={table?.encoding}
          onChange={(encoding) => onChange({ encoding })}
        />
      )}
      {(format === undefined || format === 'csv' || format === 'tsv') && (
        <Choice
          label="Delimiter"
          options={delimiters}
          value={mapping.delimiter}
          found={table?.delimiter}
          onChange={(delimiter) => onChange({ delimiter })}
        />
      )}
      {format === 'fixed' && (
        <Numbers
          label="Widths"
          placeholder="As the header shows"
          value={mapping.widths}
          form={/^[1-9]\d{0,5}([, ]+[1-9]\d{0,5})*$/}
          rule="Give numbers, such as 15, 30, 8."
          onChange={(widths) => onChange({ widths })}
        />
      )}
      {(table?.sheets ?? mapping.sheet) !== undefined && (
        <Choice
          label={format === 'arx' ? 'Section' : 'Sheet'}
          options={named(table?.sheets ?? [])}
          value={mapping.sheet}
          found={table?.sheet}
          onChange={(sheet) => onChange({ sheet })}
        />
      )}
      {format !== 'arx' && format !== 'json' && (
        <Numbers
          label="Header line (0 for none)"
          placeholder="Automatic"
          value={headerLine === undefined ? undefined : [headerLine]}
          form={/^\d{1,6}$/}
          rule="Give the number of a line."
          onChange={(lines) => onChange({ headerLine: lines?.[0] })}
        />
      )}
      <Choice
        label="Dates"
        options={dateOrders}
        value={mapping.dateOrder}
        found={found?.dateOrder}
        onChange={(dateOrder) => onChange({ dateOrder })}
      />
      <Choice
        label="Decimal mark"
        options={decimals}
        value={mapping.decimal}
        found={found?.decimal}
        onChange={(decimal) => onChange({ decimal })}
      />
      <Choice
        label="Time zone"
        options={zones}
        value={mapping.zone}
        found={locale().zone}
        onChange={(zone) => onChange({ zone })}
      />
    </div>
  );
}
