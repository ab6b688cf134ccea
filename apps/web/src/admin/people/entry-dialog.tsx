import { Anchor, Button, Group, Modal, Stack } from '@mantine/core';
import type { InputValues } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { confirmed } from '../../ui/dialogs.js';
import { forgetUnsaved, useLeaveGuard } from '../../ui/leave-guard.js';
import { Refused, showDone, showMessages } from '../../ui/messages.js';
import { useFocusReturn } from '../../ui/focus-return.js';
import { refreshPeople } from './accounts.js';

interface EntryDialogProps {
  readonly schema: string;
  readonly noun: 'user' | 'group';
  readonly name: string;
  /** Unset for a new one. */
  readonly stored: { readonly id: string; readonly version: number } | undefined;
  /** What saving writes. */
  readonly values: InputValues;
  readonly dirty: boolean;
  /** What deleting it brings about. Unset if it cannot be deleted. */
  readonly ifDeleted: string | undefined;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Saves and deletes a user or a group, and shows the server's refusals beside what was typed. */
export function EntryDialog(props: EntryDialogProps) {
  const { schema, noun, name, stored, values, dirty, ifDeleted, children } = props;
  const address = stored && { schema, entryId: stored.id, version: stored.version };
  // The address names the open dialog by its noun, so the back button would close it.
  useLeaveGuard(dirty, noun);
  useFocusReturn();

  function onClose(): void {
    forgetUnsaved();
    props.onClose();
  }

  const write = useMutation({
    async mutationFn(deed: 'save' | 'delete') {
      if (!address) return { verb: 'Added', ...(await calls.createEntry({ schema, values })) };
      if (deed === 'delete') return { verb: 'Deleted', ...(await calls.deleteEntry(address)) };
      return { verb: 'Saved', ...(await calls.setEntry({ ...address, values })) };
    },
    onSuccess({ verb, messages }) {
      showMessages(messages);
      showDone(`${verb} the ${noun} ${name}.`);
      onClose();
    },
    // After a conflict this brings in the other's changes, beneath those that were typed here.
    onSettled: () => void refreshPeople(),
  });

  // Escape reaches every open dialog, so this one ignores it while a question lies on top.
  const [isAsking, setAsking] = useState(false);
  async function agrees(title: string, text: string | undefined, confirm: string): Promise<boolean> {
    setAsking(true);
    return confirmed({ title, text, confirm, danger: true }).finally(() => setAsking(false));
  }
  async function cancel(): Promise<void> {
    const text = `The ${noun} has changes that are not saved.`;
    if (!dirty || (await agrees('Close without saving?', text, 'Discard changes'))) onClose();
  }
  async function remove(): Promise<void> {
    if (await agrees(`Delete the ${noun} ${name}?`, ifDeleted, `Delete the ${noun}`)) write.mutate('delete');
  }

  return (
    <Modal
      opened
      closeOnEscape={!isAsking}
      size={620}
      title={stored ? `Change the ${noun}` : `Add a ${noun}`}
      onClose={() => void cancel()}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (stored && !dirty) onClose();
          else write.mutate('save');
        }}
      >
        <Stack gap="sm">
          {children}
          <Refused error={write.error} />
          <Group gap="xs" mt="xs">
            <Anchor component={Link} size="xs" href={stored ? paths.entry(schema, stored.id) : paths.submit(schema)}>
              {stored ? 'All fields and history' : 'Use the full form'}
            </Anchor>
            <Group gap="xs" ml="auto">
              {stored && ifDeleted && (
                <Button variant="subtle" color="red" onClick={() => void remove()}>
                  Delete
                </Button>
              )}
              <Button variant="default" onClick={() => void cancel()}>
                Cancel
              </Button>
              <Button type="submit" loading={write.isPending}>
                {stored ? 'Save' : `Add the ${noun}`}
              </Button>
            </Group>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
