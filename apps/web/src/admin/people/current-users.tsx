import { Anchor, Badge, Stack, Table } from '@mantine/core';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { useCall } from '../../server/queries.js';
import { capitalised } from '../../ui/capitals.js';
import { Loaded } from '../../ui/states.js';
import { Time } from '../../ui/wording.js';
import { usePageTokens, usualPageSize } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { GroupBadges } from './group-badges.js';

const head = ['Login name', 'Full name', 'Groups', 'Licence', 'Last active'].map((label) => (
  <Table.Th key={label}>{label}</Table.Th>
));

export const UserLink = ({ login }: { login: string }) => (
  <Anchor component={Link} href={paths.admin('users', { q: login })} fw={500} className="verbatim">
    {login}
  </Anchor>
);

export function CurrentUsers() {
  const { pageToken, pagerTo } = usePageTokens();
  const request = { scope: 'current', pageSize: usualPageSize, pageToken } as const;
  return (
    <Loaded query={useCall('listUsers', request, { refetchInterval: 10_000 })}>
      {({ users, nextPageToken }) => (
        <Stack>
          <Frame>
            <Rows label="Users who are logged in" minWidth={720} head={head}>
              {users.map(({ login, fullName, groups, licence, guest, lastAccessTime }) => (
                <Table.Tr key={login}>
                  <Table.Td>{guest ? login : <UserLink login={login} />}</Table.Td>
                  <Table.Td>{guest ? <Badge color="yellow">Guest</Badge> : fullName}</Table.Td>
                  <Table.Td>
                    <GroupBadges ids={groups} />
                  </Table.Td>
                  <Table.Td>{capitalised(licence)}</Table.Td>
                  <Table.Td>{lastAccessTime !== undefined && <Time seconds={lastAccessTime} />}</Table.Td>
                </Table.Tr>
              ))}
            </Rows>
          </Frame>
          {pagerTo(nextPageToken)}
        </Stack>
      )}
    </Loaded>
  );
}
