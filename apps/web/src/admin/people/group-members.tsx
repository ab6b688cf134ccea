import { ActionIcon, Modal, Select, Stack, Table, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconUserMinus, IconUserPlus, IconUsers } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { Refused, showMessages } from '../../ui/messages.js';
import { Empty, Loaded } from '../../ui/states.js';
import { useFocusReturn } from '../../ui/focus-return.js';
import { Pager } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { refreshPeople, useAccounts, userSchema, valuesOf, type Account } from './accounts.js';
import { UserLink } from './current-users.js';
import type { GroupEntry } from './groups.js';

function MemberPicker({ groupId, onPick }: { groupId: number; onPick: (account: Account) => void }) {
  const [typed, setTyped] = useState('');
  const [text] = useDebouncedValue(typed, 200);
  const accounts = useAccounts({ text }, 1, 20).data?.accounts ?? [];
  return (
    <Select
      aria-label="Add a member"
      placeholder="Add a member"
      leftSection={<IconUserPlus size={16} />}
      searchable
      data-autofocus
      nothingFoundMessage="No user matches"
      filter={({ options }) => options}
      searchValue={typed}
      onSearchChange={setTyped}
      data={accounts.map(({ id, login, fullName, groups }) => ({
        value: id,
        label: fullName && fullName !== login ? `${login} (${fullName})` : login,
        disabled: groups.includes(groupId),
      }))}
      value={null}
      onChange={(id) => {
        const account = accounts.find((each) => each.id === id);
        if (account) onPick(account);
        setTyped('');
      }}
    />
  );
}

/** Each change is made at once, to that user's group list. */
export function GroupMembers({ group: { groupId, name }, onClose }: { group: GroupEntry; onClose: () => void }) {
  useFocusReturn();
  const [page, setPage] = useState(1);
  const members = useAccounts({ group: groupId }, page, 8);
  const toggle = useMutation({
    mutationFn({ id, version, groups: before }: Account) {
      const groups = before.includes(groupId) ? before.filter((each) => each !== groupId) : [...before, groupId];
      return calls.setEntry({ schema: userSchema, entryId: id, version, values: valuesOf({ groups }) });
    },
    onSuccess: ({ messages }) => showMessages(messages),
    onSettled: refreshPeople,
  });

  const rowOf = (account: Account) => (
    <Table.Tr key={account.id}>
      <Table.Td>
        <UserLink login={account.login} />{' '}
        <Text span c="dimmed" ml={6} className="verbatim">
          {account.fullName}
        </Text>
      </Table.Td>
      <Table.Td w={1} py={4}>
        <ActionIcon aria-label={`Remove ${account.login}`} onClick={() => toggle.mutate(account)}>
          <IconUserMinus size={16} />
        </ActionIcon>
      </Table.Td>
    </Table.Tr>
  );

  return (
    <Modal opened size={560} title={`Members of ${name}`} onClose={onClose}>
      <Stack gap="sm">
        <MemberPicker groupId={groupId} onPick={toggle.mutate} />
        <Refused error={toggle.error} />
        <Loaded query={members}>
          {({ accounts, total, size }) => (
            <>
              <Frame>
                {total === 0 ? (
                  <Empty icon={IconUsers} title="Nobody is in this group" />
                ) : (
                  <Rows label="Members">{accounts.map(rowOf)}</Rows>
                )}
              </Frame>
              <Pager page={page} size={size} total={total} onChange={setPage} />
            </>
          )}
        </Loaded>
      </Stack>
    </Modal>
  );
}
