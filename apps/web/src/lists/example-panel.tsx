import { Button, Code, Group, Text, TextInput } from '@mantine/core';
import { fieldsIn, isHidden, labelOf, layoutOf } from '@redress/forms';
import { character, textIn, type Field, type Message, type Values } from '@redress/model';
import { useMemo, useState } from 'react';
import type { FormWindow } from '../entries/windows/form-window.js';
import { typedText } from '../fields/typed-text.js';
import { useStore } from '../ui/store.js';
import { ExampleInput } from './example-input.js';
import classes from './list-page.module.css';

interface ExamplePanelProps {
  readonly id: string;
  readonly window: FormWindow;
  readonly fields: readonly Field[];
  /** These come first. */
  readonly columns: readonly number[];
  readonly faults: readonly Message[];
}

const shownAtFirst = 12;
const shownAtMost = 80;

/** A window holds what was typed as text, and what links have set as values. */
export const exampleIn = (edits: Values, fields: readonly Field[]): Map<number, string> =>
  new Map(
    [...edits]
      .filter(([id]) => fields.some((field) => field.id === id))
      .map(([id, value]) => [id, textIn(value) ?? typedText(value)]),
  );

/** Query by example: a text for each field. It belongs in a form, which Enter submits. */
export function ExamplePanel({ id, window, fields, columns, faults }: ExamplePanelProps) {
  const { edits, adjustments, focus } = useStore(window.state);
  const example = exampleIn(edits, fields);
  const [wanted, setWanted] = useState<string>();
  // The field that was last typed in, or given the focus by a link, stays even while it is empty.
  const [kept, keep] = useState<Field>();
  const focused = fields.find((field) => field.id === focus);
  if (focused && focused !== kept) keep(focused);
  const onForm = useMemo(() => fieldsIn(layoutOf(window.schema)), [window]);
  const isProminent = (field: Field | undefined) => field && !isHidden(field) && field.type.kind !== 'attachment';
  const first = [...columns, ...onForm.filter((it) => isProminent(window.schema.find(it)))];
  const rankOf = (field: Field) => (first.includes(field.id) ? first.indexOf(field.id) : first.length);
  const ordered = fields.toSorted((a, b) => rankOf(a) - rankOf(b));
  const offered = ordered
    .filter((field) => !adjustments.get(field.id)?.hidden)
    .filter((field) => `${labelOf(field)} ${field.name}`.toLowerCase().includes(wanted?.toLowerCase() ?? ''))
    .slice(0, wanted === undefined ? shownAtFirst : shownAtMost);

  // A field that narrows the search is shown even if a link hides it.
  const shown = ordered.filter((field) => offered.includes(field) || example.has(field.id) || field === kept);

  return (
    <section id={id} aria-label="Query by example" className={classes.example}>
      <div className={classes.exampleFields}>
        {shown.map((field) => (
          <ExampleInput
            key={field.id}
            {...{ window, field }}
            text={example.get(field.id) ?? ''}
            error={faults.find((fault) => fault.field === field.name)?.text}
            onChange={(text) => {
              keep(field);
              window.type(field, character(text));
            }}
          />
        ))}
      </div>
      <Group justify="space-between" gap="xs" mt="sm">
        <Text size="xs" c="dimmed" flex="1 1 280px">
          Case is ignored, and <Code>%</Code> stands for any text. Start with <Code>{'<'}</Code>, <Code>{'>'}</Code>,{' '}
          <Code>=</Code> or <Code>!=</Code> to compare; <Code>=</Code> alone finds empty fields.
        </Text>
        {wanted === undefined && fields.length > shownAtFirst && (
          <Button size="compact-xs" variant="subtle" onClick={() => setWanted('')}>
            Show all {fields.length} fields
          </Button>
        )}
        {wanted !== undefined && (
          <TextInput
            size="xs"
            aria-label="Find a field"
            placeholder="Find a field"
            value={wanted}
            onChange={({ currentTarget }) => setWanted(currentTarget.value)}
          />
        )}
      </Group>
    </section>
  );
}
