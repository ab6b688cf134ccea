import type { Notification } from '@redress/model';
import { paths } from '../paths.js';
import { calls } from '../server/calls.js';
import { refresh, useCall } from '../server/queries.js';
import { useIdentity } from '../session/session.js';
import { showFailure } from '../ui/messages.js';

const tabs = new BroadcastChannel('inbox');
export const refreshInbox = (): void => void refresh('listNotifications');
tabs.onmessage = refreshInbox;

export function markRead(which: { ids: readonly number[]; throughId?: number }): void {
  calls.acknowledgeNotifications(which).then(() => {
    refreshInbox();
    tabs.postMessage(null);
  }, showFailure);
}

/** The unread count, and the latest notification. Guests have neither. */
export const useLatest = () =>
  useCall('listNotifications', { pageSize: 1 }, { enabled: !useIdentity().user.guest }).data;

export const titleOf = ({ subject, text }: Notification): string => subject || (text.split('\n', 1)[0] ?? '');

export const bodyOf = ({ subject, text }: Notification): string =>
  subject ? text : text.split('\n').slice(1).join('\n').trim();

export const entryPathOf = ({ schema, entryId }: Notification): string | undefined =>
  schema && entryId ? paths.entry(schema, entryId) : undefined;
