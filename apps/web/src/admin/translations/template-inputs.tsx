import { ActionIcon, Box, Menu, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import {
  choicesOf,
  type Field,
  type FieldRef,
  type FieldTemplate,
  type NetworkEvent,
  type Schema,
} from '@redress/model';
import { templateFault } from '@redress/workflow';
import { IconWand } from '@tabler/icons-react';
import { useRef, type ReactNode } from 'react';
import { FormulaEditor } from '../../queries/formula-editor.js';
import { capitalised } from '../../ui/capitals.js';
import { FieldPicker } from '../../ui/pickers.js';
import { idIn } from '../workflow/inputs/assignment-list.js';
import { AddButton, Row, RowList } from '../workflow/inputs/row-list.js';
import { textScope } from '../workflow/inputs/scopes.js';
import { takesText } from './drafting.js';
import { partsOffered, templateDialect } from './parts.js';
import { useSample } from './samples.js';

interface EventTemplateInputProps {
  readonly kind: NetworkEvent['kind'];
  readonly label: string;
  readonly hideLabel?: boolean;
  readonly description?: string;
  readonly placeholder: string;
  /** The field that gets the text, whose choices are then offered. */
  readonly target?: Field;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** A text with `$part$` in it. */
export function EventTemplateInput({ kind, target, ...rest }: EventTemplateInputProps) {
  const { label, value, onChange } = rest;
  const parts = partsOffered(useSample(kind));
  const editor = useRef<{ focus(): void }>(null);
  const [settled] = useDebouncedValue(value, 600);
  const fault = settled === value && templateFault(value, kind);
  const choices = choicesOf(target);

  function put(next: string) {
    onChange(next);
    editor.current?.focus();
  }
  const help = (
    <Menu position="bottom-end" returnFocus={false} hideDetached={false}>
      <Menu.Target>
        <ActionIcon aria-label={`Help with ${label.toLowerCase()}`} title="The parts of the event">
          <IconWand size={16} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown mah={360} maw="min(440px, 90vw)" style={{ overflowY: 'auto' }}>
        {choices.length > 0 && <Menu.Label>Replace with</Menu.Label>}
        {choices.map((choice) => (
          <Menu.Item key={choice.value} onClick={() => put(choice.label.split('$').join('$$'))}>
            {choice.label}
          </Menu.Item>
        ))}
        <Menu.Label>Add a part of the event</Menu.Label>
        {parts.map((part) => (
          <Menu.Item
            key={part.name}
            rightSection={
              <Text size="xs" c="dimmed" maw={160} truncate>
                {part.value}
              </Text>
            }
            onClick={() => put(`${value}${/\S$/.test(value) ? ' ' : ''}$${part.name}$`)}
          >
            {part.name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
  return (
    <FormulaEditor
      {...rest}
      ref={editor}
      kind="text"
      scope={textScope()}
      dialect={templateDialect(parts)}
      error={fault && `This has ${fault}.`}
      rightSection={help}
    />
  );
}

interface FieldTemplatesProps {
  readonly kind: NetworkEvent['kind'];
  readonly schema: Schema;
  /** What one row is called. */
  readonly noun: string;
  /** It cannot also have a value. */
  readonly countField: FieldRef | null;
  readonly value: readonly FieldTemplate<FieldRef>[];
  readonly onChange: (value: FieldTemplate<FieldRef>[]) => void;
  /** Beside the button that adds a row. */
  readonly more?: ReactNode;
}

export function FieldTemplates({ kind, schema, noun, countField, value, onChange, more }: FieldTemplatesProps) {
  const taken = [countField, ...value.map(({ field }) => field)];
  const isFree = (own: FieldRef) => (field: Field) =>
    field.id === own || (takesText(field) && !taken.includes(field.id));
  const adder = (add: (item: FieldTemplate<FieldRef>) => void) => (
    <>
      <AddButton onClick={() => add({ field: '', template: '' })}>Add a {noun}</AddButton>
      {more}
    </>
  );
  return (
    <RowList items={value} onChange={onChange} noun={noun} adder={adder}>
      {({ item, name, change, controls }) => (
        <Row controls={controls}>
          <FieldPicker
            aria-label={capitalised(name)}
            placeholder="Field"
            flex="1 1 150px"
            schema={schema}
            only={isFree(item.field)}
            value={idIn(item.field)}
            onChange={(field) => change({ ...item, field: field ?? '' })}
          />
          <Box flex="4 1 240px" miw={0}>
            <EventTemplateInput
              kind={kind}
              label={`Value of ${name}`}
              hideLabel
              placeholder="Text. $ offers the event's parts"
              target={schema.find(item.field)}
              value={item.template}
              onChange={(template) => change({ ...item, template })}
            />
          </Box>
        </Row>
      )}
    </RowList>
  );
}
