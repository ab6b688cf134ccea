import { Alert, Anchor, Badge, Button, SimpleGrid, Stack } from '@mantine/core';
import type { FullTextStatus } from '@redress/model';
import { IconAlertTriangle, IconRefresh } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { bytesText } from '../../fields/value-text.js';
import { paths } from '../../paths.js';
import { callQuery, useCall } from '../../server/queries.js';
import { useCommands } from '../../shell/commands.js';
import { Tile } from '../../ui/frame.js';
import { Refused } from '../../ui/messages.js';
import { PageTabs } from '../../ui/page-tabs.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { counted, numberText } from '../../ui/wording.js';
import { durationText } from '../figures.js';
import { SettingsForm } from '../server/settings-form.js';
import { fullTextSettings } from './full-text-settings.js';
import { IndexList, isUnderWay } from './index-list.js';
import { reindex } from './reindex.js';

function Figures({ status: { backlog, backlogSeconds, parked, indexes } }: { status: FullTextStatus }) {
  const underWay = indexes.filter(isUnderWay).length;
  return (
    <SimpleGrid cols={{ base: 2, md: 4 }}>
      <Tile label="Backlog" value={numberText(backlog)}>
        {backlog > 0 ? `The oldest change has waited ${durationText(backlogSeconds * 1000)}` : 'No change is waiting'}
      </Tile>
      <Tile label="Parked" value={numberText(parked)}>
        {parked > 0 ? (
          <Anchor component={Link} inherit underline="always" href={paths.admin('queues', { show: 'parked' })}>
            See why, and retry
          </Anchor>
        ) : (
          'No change has failed'
        )}
      </Tile>
      <Tile label="Fields" value={numberText(indexes.length)}>
        {underWay > 0
          ? `${numberText(underWay)} being indexed`
          : `In ${counted(new Set(indexes.map(({ schema }) => schema)).size, 'schema')}`}
      </Tile>
      <Tile label="Size" value={bytesText(indexes.reduce((sum, { bytes }) => sum + bytes, 0))}>
        In the database
      </Tile>
    </SimpleGrid>
  );
}

export default function FullTextPage() {
  const status = useQuery({
    ...callQuery('getFullTextStatus', {}),
    refetchInterval: ({ state }) => (state.data?.indexes.some(isUnderWay) ? 1000 : 3000),
  });
  // The settings answer even while no indexer runs.
  const enabled = useCall('getSettings', {}).data?.settings.fullTextEnabled;
  const isOn = status.data?.enabled ?? enabled;
  const count = isOn ? (status.data?.indexes.length ?? 0) : 0;
  const reindexAll = () => reindex({}, count === 1 ? 'the one field' : `all ${counted(count, 'field')}`);
  useCommands([count > 0 && { label: 'Reindex all', icon: IconRefresh, run: reindexAll }]);

  const indexes = (
    <Loaded query={status}>
      {(now) => (
        <Stack>
          <Refused error={status.error} />
          <Figures status={now} />
          <IndexList indexes={now.indexes} enabled={now.enabled} />
        </Stack>
      )}
    </Loaded>
  );
  return (
    <Page
      title="Full text"
      description="The index that finds words in the fields that are marked for it."
      beside={isOn !== undefined && <Badge color={isOn ? 'green' : 'gray'}>{isOn ? 'On' : 'Off'}</Badge>}
      actions={
        <Button
          variant="default"
          leftSection={<IconRefresh size={16} />}
          disabled={count === 0}
          onClick={() => void reindexAll()}
        >
          Reindex all
        </Button>
      }
    >
      {isOn === false && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />} py="xs">
          The index is off. LIKE matches each text as a whole, and nobody can search across schemas. Turn it on under
          Settings.
        </Alert>
      )}
      <PageTabs
        tabs={[
          { value: 'indexes', label: 'Indexes', content: indexes },
          { value: 'settings', label: 'Settings', content: <SettingsForm groups={fullTextSettings} /> },
        ]}
      />
    </Page>
  );
}
