import { NumberInput, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { EntryDialog } from './entry-dialog.js';
import {
  freeGroupId,
  groupSchema,
  groupTypes,
  groupValuesOf,
  specialMeanings,
  useMemberCounts,
  type GroupEntry,
  type GroupValues,
} from './groups.js';
import { NumberedSelect } from './numbered-select.js';

const typeMeanings = [
  'Its field permissions grant nothing.',
  'Its field permissions grant viewing at most.',
  'Its field permissions can grant changing.',
];

interface GroupDialogProps {
  /** Unset adds a group. */
  readonly stored: GroupEntry | undefined;
  readonly all: readonly GroupEntry[];
  readonly onClose: () => void;
}

export function GroupDialog({ stored, all, onClose }: GroupDialogProps) {
  const listedIds = useMemberCounts().data?.keys() ?? [];
  const free = freeGroupId(new Set([...all.map(({ groupId }) => groupId), ...listedIds]));
  const [changes, setChanges] = useState<Partial<GroupValues>>({});
  const group: GroupValues = { ...(stored ?? { name: '', description: '', groupId: free, type: 2 }), ...changes };
  const change = (more: Partial<GroupValues>) => setChanges({ ...changes, ...more });

  const meaning = stored && specialMeanings.get(stored.groupId);
  const twin = all.find(({ id, groupId }) => groupId === group.groupId && id !== stored?.id);
  const isKept = meaning !== undefined && !twin;
  const aboutId = stored ? 'Permissions and members stay with the id.' : 'Permissions refer to it. This one is free.';

  return (
    <EntryDialog
      schema={groupSchema}
      noun="group"
      name={group.name}
      stored={stored}
      values={groupValuesOf(stored ? changes : group)}
      dirty={Object.keys(changes).length > 0}
      ifDeleted={
        isKept
          ? undefined
          : twin
            ? `The group lives on as ${twin.name}, which has the same id.`
            : 'Its members lose what it grants. Permissions and users keep its id, which a later group would inherit.'
      }
      onClose={onClose}
    >
      {meaning && <Text c="dimmed">This is a special group. {meaning}</Text>}
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
        <TextInput
          label="Name"
          required
          data-autofocus
          value={group.name}
          onChange={(event) => change({ name: event.currentTarget.value })}
        />
        <TextInput
          label="Description"
          value={group.description}
          onChange={(event) => change({ description: event.currentTarget.value })}
        />
        <NumberInput
          label="Id"
          required
          hideControls
          allowDecimal={false}
          readOnly={isKept}
          description={twin ? `It is another name for ${twin.name}, which has this id.` : aboutId}
          inputWrapperOrder={['label', 'input', 'description']}
          value={group.groupId ?? ''}
          onChange={(id) => {
            const groupId = typeof id === 'number' ? id : null;
            if (groupId !== group.groupId) change({ groupId });
          }}
        />
        <NumberedSelect
          label="Type"
          choices={groupTypes}
          meanings={typeMeanings}
          value={group.type}
          onChange={(type) => change({ type })}
        />
      </SimpleGrid>
    </EntryDialog>
  );
}
