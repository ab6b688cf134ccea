import { CloseButton, Group, Stack, Text, Title } from '@mantine/core';
import { columnTemplate, isLogColumn, templatesFor, textOf, type Mapping } from '@redress/formats/data';
import { isPassword, type Schema } from '@redress/model';
import { IconArrowRight } from '@tabler/icons-react';
import { useMemo } from 'react';
import { FieldPicker } from '../ui/pickers.js';
import type { OpenedFile } from './file-check.js';
import classes from './import.module.css';
import { SettledInput } from './settled-input.js';

const keywords = ['$USER$', '$TIMESTAMP$', '$DATE$', '$TIME$', '$WEEKDAY$', '$SCHEMA$', '$NULL$'];

interface Props {
  readonly schema: Schema;
  readonly opened: OpenedFile;
  readonly mapping: Mapping;
  readonly onChange: (changes: Mapping) => void;
}

/** Columns find their fields by name until the user changes one. From then on the mapping spells out all. */
export function ColumnMapping({ schema, opened: { table, sample }, mapping, onChange }: Props) {
  const templates = useMemo(
    () => Object.entries(templatesFor(schema, table.columns, mapping)),
    [schema, table, mapping],
  );
  const columns = table.columns.flatMap(({ name }, at) => {
    const template = columnTemplate(table.columns, at);
    const field = templates.find(([, text]) => text === template)?.[0];
    return isLogColumn(name) ? [] : { name, at, template, field };
  });
  const others = templates.filter(([name]) => !columns.some(({ field }) => field === name));
  const fieldNamed = (name?: string) => schema.fields.find((field) => field.name === name);

  function fill(before: string | undefined, name: string | undefined, template: string) {
    const kept = templates.filter(([other]) => other !== before || other === name);
    const all = Object.entries({ ...Object.fromEntries(kept), ...(name !== undefined && { [name]: template }) });
    const placeOf = (text: string) => columns.find((column) => column.template === text)?.at ?? table.columns.length;
    onChange({ onlyMapped: true, fields: Object.fromEntries(all.sort(([, a], [, b]) => placeOf(a) - placeOf(b))) });
  }
  function examplesIn({ at, field: name }: (typeof columns)[number]): string {
    const field = fieldNamed(name);
    if (field && isPassword(field)) return 'Not shown';
    const texts = new Set(sample.flatMap(({ cells }) => textOf(cells[at]).trim().slice(0, 80) || []));
    return [...texts].slice(0, 3).join(' · ') || 'Empty in the first rows';
  }

  return (
    <Stack>
      <div className={classes.pairs}>
        {columns.map((column) => (
          <div key={column.at} className={classes.pair}>
            <div>
              <Text fw={500} truncate title={column.name}>
                {column.name}
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {examplesIn(column)}
              </Text>
            </div>
            <IconArrowRight size={16} color="var(--mantine-color-dimmed)" />
            <FieldPicker
              schema={schema}
              aria-label={`Field for column ${column.name}`}
              placeholder="Left out"
              clearable
              value={fieldNamed(column.field)?.id}
              onChange={(id) =>
                fill(column.field, id === undefined ? undefined : schema.field(id).name, column.template)
              }
            />
          </div>
        ))}
      </div>
      <div>
        <Title order={3}>Other values</Title>
        <Text c="dimmed" size="xs">
          A field can also get a constant, a keyword such as $USER$, or text with $Column$ in it. $$ is a dollar sign.
        </Text>
      </div>
      <div className={classes.pairs}>
        {others.map(([name, template]) => (
          <div key={name} className={classes.pair}>
            <SettledInput
              aria-label={`Value for ${name}`}
              placeholder="Empty"
              data={[...new Set([...keywords, ...columns.map((column) => column.template)])]}
              limit={50}
              value={template}
              onSettled={(text) => fill(name, name, text)}
            />
            <IconArrowRight size={16} color="var(--mantine-color-dimmed)" />
            <Group justify="space-between" wrap="nowrap" gap={4}>
              <Text fw={500} truncate>
                {name}
              </Text>
              <CloseButton aria-label={`Remove the value for ${name}`} onClick={() => fill(name, undefined, '')} />
            </Group>
          </div>
        ))}
        <FieldPicker
          key={templates.length}
          schema={schema}
          only={(field) => field.type.kind !== 'layout' && !templates.some(([name]) => name === field.name)}
          aria-label="Add a value for a field"
          placeholder="Add a value for a field"
          maw={260}
          value={undefined}
          onChange={(id) => {
            if (id !== undefined) fill(undefined, schema.field(id).name, '');
          }}
        />
      </div>
    </Stack>
  );
}
