import { Button, Group, Modal, Stack } from '@mantine/core';
import type { SavedItem } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { ask } from '../ui/dialogs.js';
import { Refused } from '../ui/messages.js';
import { GroupsPicker } from '../ui/pickers.js';
import { refreshMacros, saveMacro } from './saved-macros.js';

function ShareDialog({ item, close }: { item: SavedItem; close: (saved?: SavedItem) => void }) {
  const [groups, setGroups] = useState(item.groups);
  const saving = useMutation({
    mutationFn: () => saveMacro(item.name, item.content, { ...item, groups }),
    onSuccess: async (saved) => {
      close(saved);
      await refreshMacros();
    },
  });
  return (
    <Modal opened title={`Share "${item.name}"`} onClose={() => close()}>
      <Stack>
        <GroupsPicker
          label="Groups"
          description="Their members can read it, and run it with their own rights."
          value={groups}
          onChange={setGroups}
          data-autofocus
        />
        <Refused error={saving.error} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => close()}>
            Cancel
          </Button>
          <Button loading={saving.isPending} onClick={() => saving.mutate()}>
            Save
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** Resolves with the macro as it is then saved, unless the user declines. */
export const shareMacro = (item: SavedItem): Promise<SavedItem | undefined> =>
  ask((close) => <ShareDialog item={item} close={close} />);
