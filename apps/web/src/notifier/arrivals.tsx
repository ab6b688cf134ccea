import { Anchor, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { listen } from '@redress/client/web';
import type { Notification } from '@redress/model';
import { useEffect, useEffectEvent } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { calls } from '../server/calls.js';
import { showOnDesktop } from './desktop-notices.js';
import { bodyOf, entryPathOf, markRead, refreshInbox, titleOf } from './inbox.js';

const mostAtOnce = 3;
const retryAfter = 5000;

/** Passes on what arrives from now on. What was there before is only counted. */
async function follow(signal: AbortSignal, onArrival: (arrived: readonly Notification[]) => void): Promise<void> {
  let afterId: number | undefined;
  while (!signal.aborted) {
    try {
      afterId ??= (await calls.listNotifications({ pageSize: 1 }, { signal })).notifications[0]?.id ?? 0;
      for await (const arrived of listen(calls, { afterId, place: 'web app', signal, onRegistered: refreshInbox })) {
        afterId = arrived.at(-1)?.id;
        onArrival(arrived);
      }
    } catch {
      // The notification server may be down while all else works, and the inbox page says so.
      await new Promise((retry) => setTimeout(retry, retryAfter));
    }
  }
}

function announce(notification: Notification, navigate: (to: string) => void): void {
  const [id, title, body] = [`notification-${notification.id}`, titleOf(notification), bodyOf(notification)];
  const open = () => {
    notifications.hide(id);
    markRead({ ids: [notification.id] });
    navigate(entryPathOf(notification) ?? paths.inbox);
  };
  if (!document.hasFocus()) showOnDesktop({ title, body, tag: id }, open);
  if (document.hidden) return;
  notifications.show({
    id,
    role: 'status',
    withBorder: true,
    autoClose: 8000,
    title: (
      <Anchor component="button" fw={600} c="inherit" ta="start" onClick={open}>
        {title}
      </Anchor>
    ),
    message: (
      <Text lineClamp={2} className="verbatim">
        {body}
      </Text>
    ),
  });
}

export function useArrivals(): void {
  const [, navigate] = useLocation();
  const onArrival = useEffectEvent((arrived: readonly Notification[]) => {
    refreshInbox();
    for (const notification of arrived.slice(-mostAtOnce)) announce(notification, navigate);
  });
  useEffect(() => {
    const leaving = new AbortController();
    void follow(leaving.signal, (arrived) => onArrival(arrived));
    return () => leaving.abort();
  }, []);
}
