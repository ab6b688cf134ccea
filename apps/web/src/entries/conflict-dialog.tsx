import { Button, Group, Modal, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { labelOf } from '@redress/forms';
import { isBlank, type Field, type Value } from '@redress/model';
import { useState } from 'react';
import { ValueText } from '../fields/value-text.js';
import { ask } from '../ui/dialogs.js';
import classes from './entries.module.css';
import { isSecret } from './windows/drafts.js';
import type { EntryWindow } from './windows/entry-window.js';

interface Conflict {
  readonly field: Field;
  readonly mine: Value | undefined;
  readonly theirs: Value | undefined;
}

const Version = ({
  side,
  title,
  field,
  value,
}: {
  side: string;
  title: string;
  field: Field;
  value: Value | undefined;
}) => (
  <Radio.Card value={side} className={classes.version}>
    <Radio.Indicator size="xs" mt={2} />
    <span>
      <Text span display="block" size="xs" c="dimmed">
        {title}
      </Text>
      <span className="verbatim">
        {isBlank(value) ? <i>Empty</i> : isSecret(field) ? '••••••••' : <ValueText value={value} field={field} />}
      </span>
    </span>
  </Radio.Card>
);

interface ConflictDialogProps {
  readonly conflicts: readonly Conflict[];
  /** With the fields in which the other version wins. */
  readonly onClose: (theirs: readonly number[] | undefined) => void;
}

function ConflictDialog({ conflicts, onClose }: ConflictDialogProps) {
  const [theirs, setTheirs] = useState<readonly number[]>([]);
  const choose = ({ id }: Field, side: string) =>
    setTheirs(side === 'theirs' ? [...theirs, id] : theirs.filter((it) => it !== id));

  return (
    <Modal opened size="lg" title="Someone else has changed this entry" onClose={() => onClose(undefined)}>
      <Stack>
        <Text c="dimmed">Choose which version to keep. All other changes, yours and theirs, are kept.</Text>
        {conflicts.map(({ field, ...versions }) => (
          <Radio.Group
            key={field.id}
            label={labelOf(field)}
            value={theirs.includes(field.id) ? 'theirs' : 'mine'}
            onChange={(side) => choose(field, side)}
          >
            <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs" mt={4}>
              <Version side="mine" title="Yours" field={field} value={versions.mine} />
              <Version side="theirs" title="Theirs" field={field} value={versions.theirs} />
            </SimpleGrid>
          </Radio.Group>
        ))}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => onClose(undefined)}>
            Keep editing
          </Button>
          <Button onClick={() => onClose(theirs)}>Save these</Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** False if the user would rather go on editing. */
export async function askToSettle(window: EntryWindow): Promise<boolean> {
  const { base, edits, conflicts: clashing } = window.state.get();
  const conflicts = [...clashing.keys()].map((id) => ({
    field: window.schema.field(id),
    mine: edits.get(id),
    theirs: base.get(id),
  }));
  const theirs = await ask<readonly number[] | undefined>((close) => (
    <ConflictDialog conflicts={conflicts} onClose={close} />
  ));
  if (theirs) window.settle(theirs, base);
  return theirs !== undefined;
}
