import { ActionIcon, Menu } from '@mantine/core';
import type { SavedItem } from '@redress/model';
import { IconDots, IconDownload, IconShare, IconTrash } from '@tabler/icons-react';
import { useIdentity } from '../session/session.js';
import { download } from '../ui/download.js';
import { showFailure } from '../ui/messages.js';
import { deleteMacro } from './saved-macros.js';
import { shareMacro } from './share-dialog.js';

interface Props {
  readonly item: SavedItem;
  readonly onShared?: (saved: SavedItem) => void;
  readonly onDeleted?: () => void;
}

export function MacroMenu({ item, onShared, onDeleted }: Props) {
  const { administrator, user } = useIdentity();
  const isOwn = item.owner === user.login;
  const share = () => void shareMacro(item).then((saved) => saved && onShared?.(saved));
  const remove = () => void deleteMacro(item).then((isGone) => isGone && onDeleted?.(), showFailure);
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon aria-label={`More for ${item.name}`} size="lg">
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        {administrator && isOwn && (
          <Menu.Item leftSection={<IconShare size={16} />} onClick={share}>
            Share
          </Menu.Item>
        )}
        <Menu.Item
          leftSection={<IconDownload size={16} />}
          onClick={() => download(`${item.name}.macro`, [item.content])}
        >
          Download
        </Menu.Item>
        {(isOwn || administrator) && (
          <Menu.Item color="red" leftSection={<IconTrash size={16} />} onClick={remove}>
            Delete
          </Menu.Item>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}
