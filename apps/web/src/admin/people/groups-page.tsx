import { Anchor, Button, Group, Table, Text } from '@mantine/core';
import { IconPlus, IconUsersGroup } from '@tabler/icons-react';
import { useCommands } from '../../shell/commands.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { usePageQuery } from '../../ui/page-query.js';
import { usePageOf } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { matcherOf, SearchBox } from '../../ui/search-box.js';
import { GroupDialog } from './group-dialog.js';
import { GroupMembers } from './group-members.js';
import {
  groupTypes,
  hasMembers,
  specialMeanings,
  useGroupEntries,
  useMemberCounts,
  type GroupEntry,
} from './groups.js';

const head = (
  <>
    <Table.Th w={{ sm: '22%' }}>Name</Table.Th>
    <Table.Th visibleFrom="sm">Description</Table.Th>
    <Table.Th w={{ sm: 100 }}>Id</Table.Th>
    <Table.Th w={100} visibleFrom="sm">
      Type
    </Table.Th>
    <Table.Th w={{ base: 120, sm: 150 }}>Members</Table.Th>
  </>
);

function GroupRows({ label, groups }: { label: string; groups: readonly GroupEntry[] }) {
  const query = usePageQuery();
  const counts = useMemberCounts().data;
  return (
    <Rows label={label} head={head}>
      {groups.map(({ id, name, description, groupId, type }) => (
        <Table.Tr key={id}>
          <Table.Td>
            <Anchor
              component="button"
              fw={500}
              ta="left"
              className="verbatim"
              onClick={() => query.change({ group: id })}
            >
              {name}
            </Anchor>
            <Text size="xs" c="dimmed" hiddenFrom="sm">
              {specialMeanings.get(groupId) ?? description}
            </Text>
          </Table.Td>
          <Table.Td visibleFrom="sm">{specialMeanings.get(groupId) ?? description}</Table.Td>
          <Table.Td>{groupId}</Table.Td>
          <Table.Td visibleFrom="sm">{groupTypes[type]}</Table.Td>
          <Table.Td>
            {hasMembers(groupId) ? (
              <Anchor component="button" onClick={() => query.change({ members: id })}>
                {counts ? counted(counts.get(groupId) ?? 0, 'member') : 'Members'}
              </Anchor>
            ) : (
              <Text c="dimmed">Automatic</Text>
            )}
          </Table.Td>
        </Table.Tr>
      ))}
    </Rows>
  );
}

function Groups({ all }: { all: readonly GroupEntry[] }) {
  const query = usePageQuery();
  const [typed, open] = [query.text('q'), query.text('group')];
  const matches = matcherOf(typed);
  const found = all.filter(({ name, description, groupId }) => matches(name, description, String(groupId)));
  const special = found.filter(({ groupId }) => specialMeanings.has(groupId)).sort((a, b) => a.groupId - b.groupId);
  const { shown, pager } = usePageOf(
    found.filter(({ groupId }) => !specialMeanings.has(groupId)),
    typed,
  );
  const [edited, listed] = [open, query.text('members')].map((entryId) => all.find(({ id }) => id === entryId));
  const close = () => query.change({ group: '', members: '' }, { replace: true });

  return (
    <>
      <Group>
        <SearchBox label="Search the groups" value={typed} onChange={(q) => query.change({ q }, { replace: true })} />
      </Group>
      <Frame title="Your groups">
        {shown.length > 0 ? (
          <GroupRows label="Your groups" groups={shown} />
        ) : (
          <Empty
            icon={IconUsersGroup}
            title={typed ? 'None of your groups matches' : 'There are no groups of your own'}
          >
            {!typed && 'Add one for each team or role that needs its own permissions.'}
          </Empty>
        )}
      </Frame>
      {pager}
      {special.length > 0 && (
        <Frame title="Special groups" description="Every install has these, and they cannot be deleted.">
          <GroupRows label="Special groups" groups={special} />
        </Frame>
      )}
      {(edited ?? open === 'new') && <GroupDialog key={open} stored={edited} all={all} onClose={close} />}
      {listed && <GroupMembers group={listed} onClose={close} />}
    </>
  );
}

export default function GroupsPage() {
  const query = usePageQuery();
  const groups = useGroupEntries();
  const add = () => query.change({ group: 'new' });
  useCommands([{ label: 'Add a group', icon: IconPlus, keys: 'N', run: add }]);
  return (
    <Page
      title="Groups"
      description="Permissions are given to groups, and users get them as members."
      actions={
        <Button leftSection={<IconPlus size={16} />} onClick={add}>
          Add a group
        </Button>
      }
    >
      <Loaded query={groups}>{(all) => <Groups all={all} />}</Loaded>
    </Page>
  );
}
