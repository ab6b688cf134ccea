import { Button, Paper, SegmentedControl } from '@mantine/core';
import { IconBellRinging, IconChecks, IconInbox } from '@tabler/icons-react';
import { useInfiniteQuery } from '@tanstack/react-query';
import { calls } from '../server/calls.js';
import { useCommands } from '../shell/commands.js';
import { useQueryPart } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { useStore } from '../ui/store.js';
import { numberText } from '../ui/wording.js';
import { desktopNotices, turnDesktopNotices } from './desktop-notices.js';
import { InboxItem } from './inbox-item.js';
import { markRead, useLatest } from './inbox.js';

function Notifications({ unreadOnly }: { unreadOnly: boolean }) {
  const inbox = useInfiniteQuery({
    queryKey: ['listNotifications', { unreadOnly }, 'pages'],
    queryFn: ({ pageParam, signal }) =>
      calls.listNotifications({ unreadOnly, pageSize: 50, pageToken: pageParam || undefined }, { signal }),
    initialPageParam: '',
    getNextPageParam: ({ nextPageToken }) => nextPageToken,
  });
  return (
    <Loaded query={inbox}>
      {({ pages }) => {
        const all = pages.flatMap(({ notifications }) => notifications);
        return all.length === 0 ? (
          <Empty icon={IconInbox} title={unreadOnly ? 'Nothing unread' : 'No notifications'}>
            What workflow and other people tell you arrives here at once, and is kept for 30 days.
          </Empty>
        ) : (
          <>
            <Paper component="ul" withBorder m={0} p={0} aria-label="Notifications" style={{ overflow: 'hidden' }}>
              {all.map((notification) => (
                <InboxItem key={notification.id} notification={notification} />
              ))}
            </Paper>
            {inbox.hasNextPage && (
              <Button variant="subtle" loading={inbox.isFetchingNextPage} onClick={() => void inbox.fetchNextPage()}>
                Show older ones
              </Button>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export default function InboxPage() {
  const [shown, setShown] = useQueryPart('show');
  const unreadOnly = shown === 'unread';
  const { unreadCount = 0, notifications = [] } = useLatest() ?? {};
  const desktop = useStore(desktopNotices);
  const markAll = () => markRead({ ids: [], throughId: notifications[0]?.id });
  useCommands([unreadCount > 0 && { label: 'Mark all as read', icon: IconChecks, keys: 'shift+R', run: markAll }]);

  const actions = (
    <>
      {desktop === 'off' && (
        <Button
          variant="subtle"
          leftSection={<IconBellRinging size={16} />}
          onClick={() => void turnDesktopNotices(true)}
        >
          Show on the desktop
        </Button>
      )}
      <Button variant="default" leftSection={<IconChecks size={16} />} disabled={unreadCount === 0} onClick={markAll}>
        Mark all as read
      </Button>
    </>
  );
  return (
    <Page title="Inbox" width="narrow" actions={actions}>
      <SegmentedControl
        aria-label="Show"
        style={{ alignSelf: 'start' }}
        value={unreadOnly ? 'unread' : 'all'}
        onChange={(show) => setShown(show === 'unread' ? show : '')}
        data={[
          { value: 'all', label: 'All' },
          { value: 'unread', label: `Unread (${numberText(unreadCount)})` },
        ]}
      />
      <Notifications unreadOnly={unreadOnly} />
    </Page>
  );
}
