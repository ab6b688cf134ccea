import { ActionIcon, Indicator } from '@mantine/core';
import { IconBell } from '@tabler/icons-react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { useArrivals } from './arrivals.js';
import { useLatest } from './inbox.js';

export function Bell() {
  const unread = useLatest()?.unreadCount ?? 0;
  const [, navigate] = useLocation();
  useArrivals();
  return (
    <Indicator label={unread > 99 ? '99+' : unread} disabled={unread === 0} size={16} offset={5} color="red" lh={0}>
      <ActionIcon size="lg" aria-label={`Inbox, ${unread} unread`} onClick={() => navigate(paths.inbox)}>
        <IconBell size={20} />
      </ActionIcon>
    </Indicator>
  );
}
