import { ActionIcon, Menu } from '@mantine/core';
import { messageNumbers, Refusal, type SchemaShape } from '@redress/model';
import { IconCopy, IconDots, IconList, IconPencil, IconTrash } from '@tabler/icons-react';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { useIdentity } from '../../session/session.js';
import { confirmed } from '../../ui/dialogs.js';
import { showDone, showFailure, showMessages } from '../../ui/messages.js';
import { askForName } from '../../ui/name-dialog.js';

export const shapeLabels: Record<SchemaShape['kind'], string> = {
  regular: 'Regular',
  displayOnly: 'Display-only',
  join: 'Join',
  system: 'System',
};

export const renameSchema = (name: string): Promise<undefined> =>
  askForName({
    title: `Rename ${name}`,
    description: 'Workflow, menus, joins and tables follow. Programs that call it by name do not.',
    name,
    confirm: 'Rename',
    async apply(newName) {
      if (newName === name) return;
      showMessages((await calls.setSchema({ name, changes: { name: newName } })).messages);
      await refresh('listSchemas');
      void refresh();
    },
  });

/** Whether it is gone. Entries go only after a second question. */
async function deleteSchema(name: string): Promise<boolean> {
  const text = 'Its fields and views go with it, and so does workflow that runs on no other schema.';
  if (!(await confirmed({ title: `Delete ${name}?`, text, confirm: 'Delete schema', danger: true }))) return false;
  const answer = await calls.deleteSchema({ name }).catch(async (thrown: unknown) => {
    if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.holdsData) throw thrown;
    const goesOn = await confirmed({
      title: `${name} holds entries`,
      text: `The server refused to delete it (${thrown.number}). Its entries, with their history and attachments, would be lost for good: a rollback does not bring them back.`,
      confirm: 'Delete it with all its entries',
      danger: true,
    });
    return goesOn ? calls.deleteSchema({ name, deleteEntries: true }) : undefined;
  });
  if (!answer) return false;
  showMessages(answer.messages);
  showDone(`Deleted ${name}.`);
  return true;
}

interface SchemaMenuProps {
  readonly name: string;
  readonly onRename: () => unknown;
  readonly onDeleted?: () => void;
}

export function SchemaMenu({ name, onRename, onDeleted }: SchemaMenuProps) {
  const { administrator } = useIdentity();
  const remove = async () => {
    if (!(await deleteSchema(name))) return;
    onDeleted?.();
    await refresh();
  };
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon aria-label={`Actions for ${name}`} size={30}>
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item component={Link} href={paths.list(name)} leftSection={<IconList size={16} />}>
          Open its entries
        </Menu.Item>
        <Menu.Item leftSection={<IconPencil size={16} />} onClick={() => void onRename()}>
          Rename
        </Menu.Item>
        {administrator && (
          <Menu.Item
            component={Link}
            href={paths.newDefinition('schemas', { copy: name })}
            leftSection={<IconCopy size={16} />}
          >
            Make a copy
          </Menu.Item>
        )}
        <Menu.Divider />
        <Menu.Item color="red" leftSection={<IconTrash size={16} />} onClick={() => void remove().catch(showFailure)}>
          Delete
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
