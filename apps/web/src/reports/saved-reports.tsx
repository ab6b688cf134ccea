import { Button, Group, Menu, Modal, Stack, Text, TextInput } from '@mantine/core';
import { allPages } from '@redress/client/web';
import { reportToContent, type Report } from '@redress/forms';
import type { SavedItem } from '@redress/model';
import { IconChevronDown, IconTrash } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { paths } from '../paths.js';
import { calls } from '../server/calls.js';
import { refresh, useCall } from '../server/queries.js';
import { identity } from '../session/session.js';
import { confirmed } from '../ui/dialogs.js';
import { Refused, showDone, showFailure } from '../ui/messages.js';
import { GroupsPicker } from '../ui/pickers.js';

export const useSavedReports = (schema: string) =>
  useQuery({
    queryKey: ['listSavedItems', { kind: 'report', schema }, 'all'],
    queryFn: ({ signal }) =>
      allPages(
        (pageToken) => calls.listSavedItems({ kind: 'report', schema, pageToken }, { signal }),
        ({ items }) => items,
      ),
  });

const isOwn = ({ owner }: SavedItem) => owner === identity().user.login;

/** Without an owner, the user's own comes before one that is shared with them. */
export function savedAs(items: readonly SavedItem[], name?: string, owner?: string): SavedItem | undefined {
  const named = items.filter((item) => item.name === name && (!owner || item.owner === owner));
  return named.find(isOwn) ?? named[0];
}

async function remove({ kind, name, schema, owner }: SavedItem): Promise<void> {
  const text = `“${name}” will be gone for everyone who has it. No entry is changed.`;
  if (!(await confirmed({ title: 'Delete this report?', text, confirm: 'Delete', danger: true }))) return;
  await calls.deleteSavedItem({ kind, name, schema, owner });
  await refresh('listSavedItems');
  showDone(`Deleted “${name}”.`);
}

interface SavedProps {
  readonly schema: string;
  readonly items: readonly SavedItem[];
  readonly current: SavedItem | undefined;
}

export const SavedReportsMenu = ({ schema, items, current }: SavedProps) => (
  <Menu position="bottom-end">
    <Menu.Target>
      <Button variant="default" rightSection={<IconChevronDown size={14} />}>
        Open
      </Button>
    </Menu.Target>
    <Menu.Dropdown maw={340} mah="70vh" style={{ overflowY: 'auto' }}>
      {items.length === 0 && <Menu.Item disabled>No saved reports yet</Menu.Item>}
      {items.map((item, at) => (
        <Menu.Item
          key={at}
          component={Link}
          href={paths.report(schema, { saved: item.name, owner: item.owner })}
          className="verbatim"
          fw={item === current ? 600 : undefined}
        >
          {item.name}
          {!isOwn(item) && (
            <Text size="xs" c="dimmed">
              Shared by {item.owner}
            </Text>
          )}
        </Menu.Item>
      ))}
      {current && (isOwn(current) || identity().administrator) && (
        <>
          <Menu.Divider />
          <Menu.Item
            color="red"
            leftSection={<IconTrash size={16} />}
            onClick={() => void remove(current).catch(showFailure)}
          >
            Delete this report
          </Menu.Item>
        </>
      )}
    </Menu.Dropdown>
  </Menu>
);

type SaveProps = SavedProps & { readonly report: Report; readonly onClose: (saved?: SavedItem) => void };

export function SaveReportDialog({ schema, items, current, report, onClose }: SaveProps) {
  const [name, setName] = useState(current?.name ?? '');
  const [chosenGroups, setGroups] = useState<readonly number[]>();
  const mayShare = useCall('getSchemaAccess', { schema }).data?.access.administers;
  const replaced = items.find((item) => isOwn(item) && item.name === name.trim());
  const groups = chosenGroups ?? replaced?.groups ?? [];
  const saving = useMutation({
    async mutationFn() {
      const draft = { kind: 'report', schema, name: name.trim(), content: reportToContent(report) } as const;
      const { item } = await calls.saveItem({ item: { ...draft, groups: mayShare === false ? [] : groups } });
      await refresh('listSavedItems');
      return item;
    },
    onSuccess: (item) => onClose(item),
  });
  return (
    <Modal opened title="Save the report" onClose={() => onClose()}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          saving.mutate();
        }}
      >
        <Stack>
          <TextInput
            label="Name"
            required
            data-autofocus
            value={name}
            onChange={({ target }) => setName(target.value)}
            description={replaced && replaced !== current && 'You have a report of this name, which will be replaced.'}
            inputWrapperOrder={['label', 'input', 'description']}
          />
          {mayShare && (
            <GroupsPicker
              label="Share with"
              description="Each person sees the figures of the entries that they may read."
              placeholder={groups.length > 0 ? undefined : 'Nobody'}
              value={groups}
              onChange={setGroups}
            />
          )}
          <Refused error={saving.error} />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={() => onClose()}>
              Cancel
            </Button>
            <Button type="submit" loading={saving.isPending}>
              {replaced && replaced !== current ? 'Replace' : 'Save'}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
