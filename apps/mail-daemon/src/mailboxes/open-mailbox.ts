import type { MailConfig } from '@redress/formats';
import { Imap } from './imap.js';
import { placeOf } from './mailbox-url.js';
import type { Mailbox, MailboxLog, MessageHandler } from './mailbox.js';
import { Maildir } from './maildir.js';
import { Mbox } from './mbox.js';
import { PolledMailbox, type Store } from './polled-mailbox.js';
import { Problems } from './problems.js';
import { SmtpListener } from './smtp-listener.js';

export interface MailboxRequest {
  readonly url: string;
  readonly config: MailConfig;
  readonly handler: MessageHandler;
  readonly log: MailboxLog;
}

/** Refuses a faulty URL. Nothing is touched before `start` or `poll`. */
export function openMailbox({ url, config, handler, log }: MailboxRequest): Mailbox {
  const place = placeOf(url, config);
  const around = { handler, log, problems: new Problems(), pollMs: config.pollSeconds * 1000 };
  const polled = (store: Store) => new PolledMailbox(place.kind, place.name, store, around);

  switch (place.kind) {
    case 'imap':
      return polled(new Imap(place, config.sizeLimit, around.problems));
    case 'maildir':
      return polled(new Maildir(place.path, config.sizeLimit));
    case 'mbox':
      return polled(new Mbox(place.path, place.spool, config.sizeLimit));
    case 'smtp':
      return new SmtpListener(place, config, around);
  }
}
