import { Anchor, Badge, Group, Select, Stack, Table, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useGroups } from '../../server/definitions.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { usePageQuery } from '../../ui/page-query.js';
import { Pager } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { SearchBox } from '../../ui/search-box.js';
import { fullTextSeats, licences, useAccounts, type Account } from './accounts.js';
import { GroupBadges } from './group-badges.js';
import { hasMembers } from './groups.js';

const head = ['Login name', 'Full name', 'Mail address', 'Groups', 'Licence'].map((label) => (
  <Table.Th key={label}>{label}</Table.Th>
));

const AccountRow = ({ account, onOpen }: { account: Account; onOpen: () => void }) => (
  <Table.Tr>
    <Table.Td>
      <Group gap="xs">
        <Anchor component="button" fw={500} ta="left" className="verbatim" onClick={onOpen}>
          {account.login}
        </Anchor>
        {account.disabled && <Badge color="red">Disabled</Badge>}
      </Group>
    </Table.Td>
    <Table.Td>{account.fullName}</Table.Td>
    <Table.Td>{account.email}</Table.Td>
    <Table.Td>
      <GroupBadges ids={account.groups} />
    </Table.Td>
    <Table.Td>{licences[account.licence]}</Table.Td>
  </Table.Tr>
);

export function UserList() {
  const query = usePageQuery();
  const [text] = useDebouncedValue(query.text('q'), 200);
  const [page, status] = [Math.max(1, query.number('page') ?? 1), query.text('status')];
  const disabled = status ? status === 'disabled' : undefined;
  const [group, licence, fullTextSeat] = ['group', 'licence', 'seat'].map(query.number);
  const found = useAccounts({ text, group, licence, fullTextSeat, disabled }, page);
  const groups = (useGroups().data?.groups ?? []).filter(({ id }) => hasMembers(id));

  const narrowing = (name: string, noun = name) => ({
    'aria-label': `Only this ${noun}`,
    placeholder: `Any ${noun}`,
    clearable: true,
    flex: '1 1 130px',
    maw: 190,
    value: query.text(name) || null,
    onChange: (value: string | null) => query.change({ [name]: value ?? '', page: '' }),
  });

  return (
    <Stack>
      <Group gap="xs">
        <SearchBox
          label="Search names and addresses"
          value={query.text('q')}
          onChange={(q) => query.change({ q, page: '' }, { replace: true })}
        />
        <Select
          {...narrowing('group')}
          searchable
          limit={200}
          data={groups.map(({ id, names }) => ({ value: String(id), label: names.join(', ') }))}
        />
        <Select {...narrowing('licence')} data={licences.map((label, at) => ({ value: String(at), label }))} />
        <Select
          {...narrowing('seat', 'full-text seat')}
          data={fullTextSeats.map((label, at) => ({ value: String(at), label }))}
        />
        <Select
          {...narrowing('status')}
          data={[
            { value: 'current', label: 'Current' },
            { value: 'disabled', label: 'Disabled' },
          ]}
        />
        <Text c="dimmed" ml="auto" role="status">
          {found.data && counted(found.data.total, 'user')}
        </Text>
      </Group>
      <Loaded query={found}>
        {({ accounts, total, size }) => (
          <>
            <Frame>
              {accounts.length === 0 ? (
                <Empty icon={IconSearch} title="No user matches" />
              ) : (
                <Rows label="Users" minWidth={720} head={head}>
                  {accounts.map((account) => (
                    <AccountRow key={account.id} account={account} onOpen={() => query.change({ user: account.id })} />
                  ))}
                </Rows>
              )}
            </Frame>
            <Pager page={page} size={size} total={total} onChange={(to) => query.change({ page: to })} />
          </>
        )}
      </Loaded>
    </Stack>
  );
}
