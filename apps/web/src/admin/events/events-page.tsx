import { Button, Stack } from '@mantine/core';
import type { EventStatus } from '@redress/model';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { MessageList, Refused } from '../../ui/messages.js';
import { PageTabs } from '../../ui/page-tabs.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { useEventStatus } from '../optional-daemons.js';
import { EventCountTiles } from './event-counts.js';
import { EventSetup } from './event-setup.js';
import { Listeners } from './listeners.js';
import { RecentEvents } from './recent-events.js';

function tabsFor(status: EventStatus) {
  const activity = (
    <Stack>
      <EventCountTiles status={status} />
      <RecentEvents />
    </Stack>
  );
  return [
    { value: 'activity', label: 'Activity', content: activity },
    { value: 'listeners', label: 'Listeners', content: <Listeners listeners={status.listeners} /> },
  ];
}

export default function EventsPage() {
  const query = useEventStatus();
  const actions = (
    <Button component={Link} href={paths.admin('translations')} variant="default">
      Translations
    </Button>
  );
  return (
    <Page title="Events" description="SNMP traps and Alertmanager's alerts, and what became of them." actions={actions}>
      <Refused error={query.data && query.error} />
      <MessageList messages={query.data?.messages ?? []} />
      <Loaded query={query}>{(status) => (status ? <PageTabs tabs={tabsFor(status)} /> : <EventSetup />)}</Loaded>
    </Page>
  );
}
