import { Group, NumberInput, Select, Switch, TagsInput, Text, TextInput } from '@mantine/core';
import { debugBits, ranges, type Settings } from '@redress/model';
import { useId, useState, type ChangeEvent } from 'react';
import type { Setting } from './setting-groups.js';
import classes from './settings-form.module.css';

interface RowProps {
  readonly setting: Setting;
  readonly values: Settings;
  /** Why the server refused its value. */
  readonly error: string | undefined;
  readonly onChange: (changes: Partial<Settings>) => void;
}

interface NumbersProps {
  readonly id: string;
  readonly value: readonly number[];
  readonly onChange: (value: number[]) => void;
}

function Numbers({ id, value, onChange }: NumbersProps) {
  const [bad, setBad] = useState<string>();
  const isNumber = (text: string) => /^\d{1,9}$/.test(text);
  return (
    <TagsInput
      id={id}
      placeholder={value.length === 0 ? 'None' : undefined}
      splitChars={[',', ' ', ';']}
      error={bad && `“${bad}” is not the number of a message.`}
      value={value.map(String)}
      onChange={(typed) => {
        setBad(typed.find((text) => !isNumber(text)));
        onChange([...new Set(typed.filter(isNumber).map(Number))]);
      }}
    />
  );
}

function Input({ id, setting, values, error, onChange }: RowProps & { id: string }) {
  const set = (value: unknown) => onChange({ [setting.key]: value });
  const setText = (event: ChangeEvent<HTMLInputElement>) => set(event.currentTarget.value);
  const shared = { id, error: error !== undefined };
  const choice = { ...shared, allowDeselect: false, onChange: set };

  switch (setting.kind) {
    case 'switch':
      return <Switch id={id} checked={values[setting.key]} onChange={() => set(!values[setting.key])} />;
    case 'text':
      return <TextInput {...shared} placeholder={setting.ifEmpty} value={values[setting.key]} onChange={setText} />;
    case 'zone': {
      const zones = new Set(['UTC', values[setting.key], ...Intl.supportedValuesOf('timeZone')]);
      return <Select {...choice} searchable limit={50} data={[...zones]} value={values[setting.key]} />;
    }
    case 'choice': {
      const data = Object.entries(setting.labels).map(([value, label]) => ({ value, label }));
      return <Select {...choice} data={data} value={values[setting.key]} />;
    }
    case 'count':
      return (
        <NumberInput
          {...shared}
          allowDecimal={false}
          allowNegative={false}
          max={ranges.integer.max}
          placeholder={setting.ifEmpty}
          rightSection={
            <Text size="xs" c="dimmed" ml="auto" mr="sm">
              {setting.unit}
            </Text>
          }
          rightSectionWidth={72}
          rightSectionPointerEvents="none"
          value={values[setting.key] || ''}
          onChange={(count) => set(Number(count))}
        />
      );
    case 'numbers':
      return <Numbers id={id} value={values[setting.key]} onChange={set} />;
    case 'words':
      return (
        <TagsInput
          {...shared}
          placeholder={values[setting.key].length === 0 ? 'None' : undefined}
          splitChars={[',', ' ', ';', '\n']}
          value={[...values[setting.key]]}
          onChange={set}
        />
      );
    case 'log': {
      const bit = debugBits[setting.log];
      return (
        <Group gap="sm" wrap="nowrap">
          <Switch
            id={id}
            checked={(values.debugMode & bit) !== 0}
            onChange={() => onChange({ debugMode: values.debugMode ^ bit })}
          />
          <TextInput
            aria-label={`File for “${setting.label}”`}
            flex={1}
            error={shared.error}
            value={values[setting.key]}
            onChange={setText}
          />
        </Group>
      );
    }
  }
}

export function SettingRow(props: RowProps) {
  const id = useId();
  return (
    <div className={classes.row}>
      <div className={classes.words}>
        <Text component="label" htmlFor={id} fw={500}>
          {props.setting.label}
        </Text>
        <Text size="xs" c="dimmed">
          {props.setting.meaning}
        </Text>
        {props.error && (
          <Text size="xs" c="var(--mantine-color-error)" className="verbatim">
            {props.error}
          </Text>
        )}
      </div>
      <div className={classes.input}>
        <Input id={id} {...props} />
      </div>
    </div>
  );
}
