import { Button, Group, Modal, Stack, TextInput } from '@mantine/core';
import { limits, messageNumbers, Refusal } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Refused } from '../ui/messages.js';
import { GroupsPicker } from '../ui/pickers.js';

export interface Naming {
  readonly name: string;
  readonly groups: readonly number[];
}

interface SavedSearchDialogProps {
  readonly title: string;
  readonly initial: Naming;
  readonly mayShare: boolean;
  /** The dialog stays open if this fails. */
  readonly save: (naming: Naming) => Promise<void>;
  readonly onClose: () => void;
}

export function SavedSearchDialog({ title, initial, mayShare, save, onClose }: SavedSearchDialogProps) {
  const [name, setName] = useState(initial.name);
  const [groups, setGroups] = useState(initial.groups);
  const { mutate, error, isPending, reset } = useMutation({ mutationFn: save, onSuccess: onClose });
  const isTaken =
    error instanceof Refusal && error.number === messageNumbers.changedSinceRead && name.trim() !== initial.name;

  return (
    <Modal opened title={title} onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          mutate({ name: name.trim(), groups });
        }}
      >
        <Stack>
          <TextInput
            label="Name"
            required
            data-autofocus
            maxLength={limits.nameLength}
            value={name}
            error={isTaken && 'You have a search of this name already.'}
            onChange={({ currentTarget }) => {
              setName(currentTarget.value);
              reset();
            }}
          />
          {mayShare && (
            <GroupsPicker
              label="Share with"
              description="Members of these groups get the search. Each sees only the entries that they may."
              placeholder={groups.length === 0 ? 'Nobody' : undefined}
              value={groups}
              onChange={setGroups}
            />
          )}
          <Refused error={isTaken ? null : error} />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" loading={isPending}>
              Save
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
