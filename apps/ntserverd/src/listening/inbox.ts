import { Injectable } from '@nestjs/common';
import { assertAdministrator } from '@redress/access';
import {
  badPageToken,
  characterCount,
  heartbeatSeconds,
  limits,
  pageSizeOf,
  quote,
  refusal,
  type CallContext,
  type InboxPage,
  type Listening,
  type Notification,
} from '@redress/model';
import {
  acknowledge,
  countUnread,
  readDue,
  readInbox,
  readRegistrations,
  Store,
  userIdOf,
  type Caller,
  type Work,
} from '@redress/store';
import { assertNoGuest } from '../guests.js';
import { Listener } from './listener.js';
import { Switchboard } from './switchboard.js';

const batchSize = 500;
const usualPageSize = 100;
const heartbeat = heartbeatSeconds * 1000;

async function inboxOf(work: Work, caller: Caller, login = caller.principal.login): Promise<string> {
  assertNoGuest(caller);
  const userId = await userIdOf(work, login);
  if (userId === undefined) throw refusal('noSuchUser', `There is no user ${quote(login)}.`);
  return userId;
}

function idIn(pageToken: string | undefined): number | undefined {
  if (pageToken === undefined) return undefined;
  if (!/^\d{1,15}$/.test(pageToken)) throw badPageToken();
  return Number(pageToken);
}

/** What users do with their own notifications. */
@Injectable()
export class Inbox {
  constructor(
    private readonly store: Store,
    private readonly switchboard: Switchboard,
  ) {}

  async *receive(context: CallContext, { afterId = 0, place = '' }: Listening): AsyncGenerator<Notification[]> {
    // Not from the cache: the database's clock ends streams, so it must also be the one that admits them.
    const caller = await this.store.callers.identify(context);
    if (characterCount(place) > limits.nameLength) {
      throw refusal('nameTooLong', `The name of a place can have at most ${limits.nameLength} characters.`);
    }
    const userId = await this.store.database.work((work) => inboxOf(work, caller));
    const listener = new Listener(userId, caller.sessionId ?? '', place);
    context.signal.addEventListener('abort', listener.wake);
    try {
      const lastHeldId = await this.switchboard.register(listener);
      yield* this.#batches(listener, Math.min(afterId, lastHeldId), lastHeldId, context.signal);
    } finally {
      context.signal.removeEventListener('abort', listener.wake);
      await this.switchboard.deregister(listener);
    }
  }

  acknowledge(context: CallContext, ids: readonly number[], throughId: number | undefined) {
    return this.store.callers.serve(context, 'calls', async (caller, work) => {
      const userId = await inboxOf(work, caller);
      await acknowledge(work, userId, ids, throughId);
      return { unreadCount: await countUnread(work, userId) };
    });
  }

  page(context: CallContext, { unreadOnly, pageSize, pageToken }: InboxPage) {
    return this.store.callers.serve(context, 'searches', async (caller, work) => {
      const userId = await inboxOf(work, caller);
      const wanted = { unreadOnly, limit: pageSizeOf(pageSize, usualPageSize), beforeId: idIn(pageToken) };
      const { notifications, more } = await readInbox(work, userId, wanted);
      const nextPageToken = more ? String(notifications.at(-1)?.id) : undefined;
      return { notifications, nextPageToken, unreadCount: await countUnread(work, userId) };
    });
  }

  registrations(context: CallContext, login: string | undefined) {
    return this.store.callers.serve(context, 'calls', async (caller, work) => {
      if (login !== undefined && login !== caller.principal.login) {
        assertAdministrator(caller.principal, 'see where another user is registered');
      }
      return readRegistrations(work, await inboxOf(work, caller, login));
    });
  }

  async *#batches(listener: Listener, afterId: number, lastHeldId: number, signal: AbortSignal) {
    const cursor = { userId: listener.userId, sessionId: listener.sessionId, afterId, lastHeldId };
    yield [];
    for (let lastSent = Date.now(); !signal.aborted;) {
      if (listener.loggedOut) throw refusal('authenticationFailed', 'The token has ended. Log in again.');
      const due = await this.store.database.work((work) => readDue(work, cursor, batchSize), 'streams');
      if (due.notifications.length > 0 || Date.now() - lastSent >= heartbeat) {
        cursor.afterId = due.notifications.at(-1)?.id ?? cursor.afterId;
        yield due.notifications;
        lastSent = Date.now();
      }
      if (!due.more) await listener.waitForNews(lastSent + heartbeat - Date.now());
    }
  }
}
