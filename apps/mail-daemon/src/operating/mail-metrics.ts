import { Injectable } from '@nestjs/common';
import type { MailOutcome, MailReply } from '@redress/model';
import { Metrics } from '@redress/service-kit';
import { listMailboxes, Store } from '@redress/store';
import { Counter, Gauge } from 'prom-client';

@Injectable()
export class MailMetrics {
  readonly #messages: Counter<'outcome'>;
  readonly #replies: Counter<'outcome'>;

  constructor({ registry }: Metrics, { database }: Store) {
    const registers = [registry];
    const counter = (name: string, help: string) => new Counter({ name, help, labelNames: ['outcome'], registers });
    this.#messages = counter('redress_mail_messages_total', 'Messages that this replica has worked');
    this.#replies = counter('redress_mail_replies_total', 'Answers that this replica has sent, withheld or given up');

    const gauge = (name: string, help: string, valueOf: (status: { state: string; keptCount: number }) => number) =>
      new Gauge({
        name,
        help,
        labelNames: ['mailbox'],
        registers,
        async collect() {
          const mailboxes = await database.work(listMailboxes, 'searches').catch(() => []);
          this.reset();
          for (const status of mailboxes) this.set({ mailbox: status.name }, valueOf(status));
        },
      });
    gauge('redress_mail_kept_messages', 'Messages that wait for an administrator', ({ keptCount }) => keptCount);
    gauge('redress_mailbox_working', '1 while some replica reads the mailbox', ({ state }) =>
      Number(state === 'working'),
    );
  }

  /** A `repeated` message had been worked before. */
  countMessage(outcome: MailOutcome | 'repeated'): void {
    this.#messages.inc({ outcome });
  }

  countReply(outcome: MailReply): void {
    this.#replies.inc({ outcome });
  }
}
