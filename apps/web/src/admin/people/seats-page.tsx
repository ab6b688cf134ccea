import { Anchor, Progress, SimpleGrid, Stack, Table } from '@mantine/core';
import type { LicenceKind, Licences, Seats } from '@redress/model';
import { IconArmchair } from '@tabler/icons-react';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { useCall } from '../../server/queries.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { numberText, Time } from '../../ui/wording.js';
import { usePageOf } from '../../ui/paging.js';
import { Frame, Rows, Tile } from '../../ui/frame.js';
import { fullTextSeatSettings, seatSettings } from '../server/setting-groups.js';
import { SettingsForm } from '../server/settings-form.js';
import { licences } from './accounts.js';
import { UserLink } from './current-users.js';

interface UseProps {
  readonly kind: LicenceKind;
  readonly licence: 'Fixed' | 'Floating';
  readonly of: Seats;
}

function Use({ kind, licence, of: { seats, used } }: UseProps) {
  const free = Math.max(0, seats - used);
  const label = `${licence} ${kind === 'fullText' ? 'full-text ' : ''}seats in use`;
  const holding = { [kind === 'fullText' ? 'seat' : 'licence']: String(licences.indexOf(licence)) };
  return (
    <Tile label={label} value={seats > 0 ? `${numberText(used)} of ${numberText(seats)}` : numberText(used)}>
      <Stack gap={6} mt={4}>
        <Progress
          aria-label={label}
          color={free === 0 ? 'orange' : undefined}
          value={seats > 0 ? Math.min(100, (100 * used) / seats) : 0}
        />
        <span>
          {seats > 0 ? `${numberText(free)} free` : 'No limit'} ·{' '}
          <Anchor
            component={Link}
            inherit
            underline="always"
            href={paths.admin('users', { ...holding, status: 'current' })}
          >
            Users with this licence
          </Anchor>
        </span>
      </Stack>
    </Tile>
  );
}

const head = ['User', 'Last active', 'Free again, if idle'].map((label) => <Table.Th key={label}>{label}</Table.Th>);

function Holders({ title, of: { holders, floatingTimeoutHours } }: { title: string; of: Licences }) {
  const { shown, pager } = usePageOf(holders);
  return (
    <>
      <Frame title={title}>
        {holders.length === 0 ? (
          <Empty icon={IconArmchair} title="Nobody holds one now">
            A user with a floating licence takes a seat on logging in.
          </Empty>
        ) : (
          <Rows label="Holders" minWidth={520} head={head}>
            {shown.map(({ login, lastAccessTime }) => (
              <Table.Tr key={login}>
                <Table.Td>
                  <UserLink login={login} />
                </Table.Td>
                <Table.Td>
                  <Time seconds={lastAccessTime} />
                </Table.Td>
                <Table.Td>
                  <Time seconds={lastAccessTime + floatingTimeoutHours * 3600} />
                </Table.Td>
              </Table.Tr>
            ))}
          </Rows>
        )}
      </Frame>
      {pager}
    </>
  );
}

export default function SeatsPage() {
  const inUse = useCall('getLicences', {}, { refetchInterval: 10_000 });
  return (
    <Page
      title="Seats"
      width="narrow"
      description="How many users can change entries, and search the full text. There are no licence keys."
    >
      <Loaded query={inUse}>
        {(now) => (
          <>
            <SimpleGrid cols={{ base: 1, xs: 2 }}>
              <Use kind="write" licence="Fixed" of={now.fixed} />
              <Use kind="write" licence="Floating" of={now.floating} />
              <Use kind="fullText" licence="Fixed" of={now.fullText.fixed} />
              <Use kind="fullText" licence="Floating" of={now.fullText.floating} />
            </SimpleGrid>
            <SettingsForm groups={[seatSettings, fullTextSeatSettings]} />
            <Holders title="Who holds a floating seat" of={now} />
            {now.fullText.holders.length > 0 && (
              <Holders title="Who holds a floating full-text seat" of={now.fullText} />
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
