import { ActionIcon, Menu, MultiSelect, Select, SimpleGrid, Textarea } from '@mantine/core';
import { choicesOf, valueTypeOf, type Field, type Schema, type SortKey } from '@redress/model';
import { parameterNameFault, type FieldText, type MacroParameter } from '@redress/workflow';
import { IconVariable } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { RowList } from './row-list.js';

// A macro names its fields, so that it reads well and runs on another install. The app's own pickers go by id.

/** What is chosen stays on offer even if the schema lacks it, so that saving never drops it unseen. */
function fieldOptions(
  schema: Schema | undefined,
  chosen: readonly string[],
  only: (field: Field) => unknown = valueTypeOf,
) {
  const names = (schema?.fields ?? []).filter(only).map(({ name }) => name);
  return [...new Set([...names.sort((a, b) => a.localeCompare(b)), ...chosen.filter(Boolean)])].map((value) => ({
    value,
    label: schema?.find(value)?.name ?? value,
  }));
}

interface FieldSelectProps {
  readonly label: string;
  readonly schema: Schema | undefined;
  readonly only?: (field: Field) => boolean;
  readonly value: string;
  readonly onChange: (name: string) => void;
}

export const FieldSelect = ({ label, schema, only, value, onChange }: FieldSelectProps) => (
  <Select
    aria-label={label}
    placeholder="Field"
    searchable
    allowDeselect={false}
    data={fieldOptions(schema, [value], only)}
    value={value || null}
    onChange={(name) => onChange(name ?? '')}
  />
);

export const Pair = ({ children }: { children: ReactNode }) => (
  <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="xs" verticalSpacing={4} flex={1}>
    {children}
  </SimpleGrid>
);

interface TemplateProps {
  readonly label: string;
  readonly showLabel?: boolean;
  /** Gives a new parameter its name, and a selection its choices. */
  readonly field?: Field;
  readonly parameters: readonly MacroParameter[];
  readonly value: string;
  readonly onChange: (text: string, added?: MacroParameter) => void;
}

function freeName(wanted: string, parameters: readonly MacroParameter[]): string {
  const stem = parameterNameFault(wanted) ? 'value' : wanted;
  let name = stem;
  for (let count = 2; parameters.some((it) => it.name === name); count++) name = `${stem} ${count}`;
  return name;
}

/** A text that can hold parameters and keywords. */
export function TemplateInput({ label, showLabel, field, parameters, value, onChange }: TemplateProps) {
  const references = [...parameters.map(({ name }) => name).filter(Boolean), 'USER', 'TIMESTAMP', 'LASTID'];
  function askEachTime() {
    const name = freeName(field?.name.toLowerCase() ?? 'entry', parameters);
    onChange(`$${name}$`, { name, prompt: field?.name ?? label, default: value || undefined });
  }
  const menu = (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon aria-label={`Choices for: ${label}`}>
          <IconVariable size={16} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown mah={360} style={{ overflowY: 'auto' }}>
        <Menu.Item disabled={parameters.some(({ name }) => value.includes(`$${name}$`))} onClick={askEachTime}>
          Ask for it at each run
        </Menu.Item>
        {choicesOf(field).length > 0 && <Menu.Label>Choices</Menu.Label>}
        {choicesOf(field).map((choice) => (
          <Menu.Item key={choice.value} onClick={() => onChange(choice.label.replaceAll('$', () => '$$'))}>
            {choice.label}
          </Menu.Item>
        ))}
        <Menu.Label>Insert</Menu.Label>
        {[...new Set(references)].map((name) => (
          <Menu.Item key={name} onClick={() => onChange(`${value}$${name}$`)}>
            ${name}$
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
  return (
    <Textarea
      {...(showLabel ? { label } : { 'aria-label': label, placeholder: 'Empty' })}
      autosize
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
      rightSection={menu}
    />
  );
}

interface ValuesProps {
  readonly label: string;
  readonly noun: string;
  readonly schema: Schema | undefined;
  readonly only?: (field: Field) => boolean;
  readonly parameters: readonly MacroParameter[];
  readonly values: readonly FieldText[];
  readonly onChange: (values: FieldText[], added?: MacroParameter) => void;
}

export const FieldTexts = ({ label, noun, schema, only, parameters, values, onChange }: ValuesProps) => (
  <RowList label={label} noun={noun} rows={values} onChange={onChange} blank={{ field: '', text: '' }}>
    {({ field, text }, change, at) => (
      <Pair>
        <FieldSelect
          label={`Field ${at + 1}`}
          schema={schema}
          only={only}
          value={field}
          onChange={(name) => change({ field: name, text })}
        />
        <TemplateInput
          label={`Value of ${schema?.find(field)?.name ?? (field || `field ${at + 1}`)}`}
          field={schema?.find(field)}
          parameters={parameters}
          value={text}
          onChange={(next, added) => onChange(values.with(at, { field, text: next }), added)}
        />
      </Pair>
    )}
  </RowList>
);

interface Listing {
  readonly columns: readonly string[];
  readonly sort: readonly SortKey<string>[];
}

const directions = [
  { value: 'up', label: 'Ascending' },
  { value: 'down', label: 'Descending' },
];

export const ListingInputs = ({
  schema,
  value: { columns, sort },
  onChange,
}: {
  schema: Schema | undefined;
  value: Listing;
  onChange: (value: Listing) => void;
}) => (
  <>
    <MultiSelect
      label="Columns"
      placeholder={columns.length === 0 ? "The schema's usual ones" : undefined}
      searchable
      data={fieldOptions(schema, columns)}
      value={[...columns]}
      onChange={(names) => onChange({ columns: names, sort })}
    />
    <RowList
      label="Sort by"
      noun="sort order"
      rows={sort}
      onChange={(keys) => onChange({ columns, sort: keys })}
      blank={{ field: '', descending: false }}
    >
      {(key, change, at) => (
        <Pair>
          <FieldSelect
            label={`Field of sort order ${at + 1}`}
            schema={schema}
            value={key.field}
            onChange={(field) => change({ ...key, field })}
          />
          <Select
            aria-label={`Direction of sort order ${at + 1}`}
            allowDeselect={false}
            data={directions}
            value={key.descending ? 'down' : 'up'}
            onChange={(direction) => change({ ...key, descending: direction === 'down' })}
          />
        </Pair>
      )}
    </RowList>
  </>
);
