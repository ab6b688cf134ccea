import { Stack, Text, Textarea, TextInput, Title } from '@mantine/core';
import type { Described, Draft } from '@redress/model';
import { Time } from '../ui/wording.js';

interface DescribedFieldsProps {
  /** What it leaves out is shown as `stored` has it. */
  readonly value: Draft;
  /** Gets only the part that changed. */
  readonly onChange: (changes: Draft) => void;
  /** Unset for a new definition. */
  readonly stored?: Described;
  /** For a page that asks for the name elsewhere. */
  readonly withoutName?: boolean;
  readonly readOnly?: boolean;
}

function ChangeDiary({ stored }: { stored: Described }) {
  return (
    <Stack gap="xs">
      <Title order={3}>Change diary</Title>
      {stored.changeDiary.toReversed().map(({ user, time, text }, at) => (
        <div key={at}>
          <Text size="xs" c="dimmed">
            {user} · <Time seconds={time} />
          </Text>
          <Text className="verbatim">{text}</Text>
        </div>
      ))}
      <Text size="xs" c="dimmed">
        {stored.changeDiary.length === 0 && 'No notes yet. '}
        Last changed by {stored.lastChangedBy} on <Time seconds={stored.modifiedTime} />.
      </Text>
    </Stack>
  );
}

/** What every kind of definition has. */
export function DescribedFields({ value, onChange, stored, withoutName, readOnly }: DescribedFieldsProps) {
  const input = (key: keyof Draft, kept = '') => ({
    readOnly,
    value: value[key] ?? kept,
    onChange: ({ target }: { target: { value: string } }) => onChange({ [key]: target.value }),
  });
  return (
    <Stack gap="sm">
      {!withoutName && <TextInput label="Name" required {...input('name', stored?.name)} />}
      <Textarea label="Help text" autosize minRows={2} maxRows={12} {...input('helpText', stored?.helpText)} />
      <TextInput label="Owner" placeholder="You" {...input('owner', stored?.owner)} />
      {!readOnly && (
        <Textarea
          label="Change note"
          description="Added to the change diary when you save."
          autosize
          minRows={2}
          maxRows={12}
          {...input('changeNote')}
        />
      )}
      {stored && <ChangeDiary stored={stored} />}
    </Stack>
  );
}
