import { ActionIcon, Menu } from '@mantine/core';
import { quote, type EditableKind } from '@redress/model';
import { IconCopy, IconDots, IconTrash } from '@tabler/icons-react';
import { Link } from 'wouter';
import { paths } from '../../../paths.js';
import { queryClient, refresh } from '../../../server/queries.js';
import { confirmed } from '../../../ui/dialogs.js';
import { showDone, showFailure, showMessages } from '../../../ui/messages.js';
import { callsFor, definitionQuery } from '../definition-calls.js';
import { kinds } from '../../kinds.js';

interface DefinitionMenuProps {
  readonly kind: EditableKind;
  readonly name: string;
  /** Beside a page's buttons, and not in a row. */
  readonly large?: boolean;
  readonly onDeleted?: () => void;
}

export function DefinitionMenu({ kind, name, large, onDeleted }: DefinitionMenuProps) {
  const { noun, area } = kinds[kind];
  async function remove() {
    const text = `${quote(name)} is deleted at once. An administrator can bring it back from the history.`;
    if (!(await confirmed({ title: `Delete this ${noun}?`, text, confirm: 'Delete', danger: true }))) return;
    const { messages } = await callsFor[kind].delete({ name });
    onDeleted?.();
    showDone(`Deleted ${quote(name)}.`);
    showMessages(messages);
    queryClient.removeQueries(definitionQuery(kind, name));
    await refresh();
  }
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon aria-label={`More for ${name}`} {...(large && { variant: 'default', size: 'input-sm' })}>
          <IconDots size={16} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item
          component={Link}
          href={paths.newDefinition(area, { copy: name })}
          leftSection={<IconCopy size={16} />}
        >
          Make a copy
        </Menu.Item>
        <Menu.Item color="red" leftSection={<IconTrash size={16} />} onClick={() => void remove().catch(showFailure)}>
          Delete
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
