import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Mailer, replyLine, replySubject, ThreadTokens, type OutgoingMail } from '@redress/mail';
import { Logger } from '@redress/service-kit';
import { readConversation, Store, type Conversation, type Occasion } from '@redress/store';
import type { Letter } from './letters.js';

const settling = { looks: 50, pause: 100 };

/** Sends letters, each in the thread of its entry. */
@Injectable()
export class PostOffice {
  constructor(
    private readonly store: Store,
    private readonly mailer: Mailer,
    private readonly tokens: ThreadTokens,
    private readonly logger: Logger,
  ) {}

  async send(letter: Letter): Promise<void> {
    const { id, to, subject, text, priority, time } = letter;
    const mail: OutgoingMail = {
      to,
      subject,
      text,
      time,
      id: `${id}.${this.tokens.of()}`,
      sender: (await this.store.catalogs.latest()).settings.mailFrom,
      headers: { 'Auto-Submitted': 'auto-generated', 'X-Redress-Priority': String(priority) },
    };
    const occasion = occasionOf(letter);
    if (!occasion) return this.mailer.send(mail);

    const conversation = await this.#conversation(occasion);
    if (conversation.isSilenced) this.logger.info({ letter: id }, 'Withheld an answer to automatic mail');
    else await this.mailer.send(this.#threaded(mail, id, this.tokens.of(occasion), conversation));
  }

  /** The mail daemon learns an entry's id only after the commit, so a letter can be ahead of its record. */
  async #conversation(occasion: Occasion): Promise<Conversation> {
    for (let look = 1; ; look++) {
      const found = await this.store.database.work((work) => readConversation(work, occasion));
      if (!found.isUnsettled || look === settling.looks) return found;
      await sleep(settling.pause);
    }
  }

  #threaded(mail: OutgoingMail, id: string, token: string, { mailbox, latest }: Conversation): OutgoingMail {
    // Many mail programs keep a thread only while its subject stays, so the workflow's own then heads the text.
    const keepsSubject = latest !== undefined && latest.subject !== '';
    const heading = keepsSubject && !mail.text.startsWith(mail.subject) && mail.subject;
    return {
      ...mail,
      id: `${id}.${token}`,
      subject: keepsSubject ? replySubject(latest.subject) : mail.subject,
      text: [heading, mail.text, mailbox && replyLine(token)].filter(Boolean).join('\n\n'),
      references: latest?.thread.length ? latest.thread : [this.mailer.messageId(token)],
      replyTo: mailbox && (latest?.recipient ?? mailbox.address),
    };
  }
}

function occasionOf({ to: address, schemaId, source = {} }: Letter): Occasion | undefined {
  const { entryId, user = '', time = 0 } = source;
  if (schemaId === undefined || !entryId) return undefined;
  return { address, schemaId, entryId, user, time };
}
