import type { MailChoice, MailOutcome } from '@redress/model';
import { allPages } from './pages.js';
import type { ClientCalls } from './session.js';

type Chosen = readonly number[] | 'allKept';

const choiceOf = (mails: Chosen): MailChoice => (mails === 'allKept' ? { ids: [], allKept: true } : { ids: mails });

export const mailOn = (calls: ClientCalls) => ({
  status: () => calls.listMailboxes({}),
  /** Newest first. */
  list: (which: { outcome?: MailOutcome; mailbox?: string } = {}) =>
    allPages(
      (pageToken) => calls.listMails({ ...which, pageToken }),
      (page) => page.mails,
    ),
  get: (id: number) => calls.getMail({ id }),
  attachment: (id: number, index: number) => calls.getMailAttachment({ id, index }),
  retry: (mails: Chosen) => calls.retryMails(choiceOf(mails)),
  discard: (mails: Chosen) => calls.discardMails(choiceOf(mails)),
});
