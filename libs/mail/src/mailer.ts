import { domainToASCII } from 'node:url';
import type { OnApplicationShutdown } from '@nestjs/common';
import { excerpt, quote, refusal } from '@redress/model';
import { createTransport } from 'nodemailer';
import { addressIn } from './addresses.js';
import type { MailSettings } from './mail-settings.js';

export interface OutgoingMail {
  /** The part of its Message-ID before the "@". */
  readonly id: string;
  /** An address, or a name for ours. Empty means REDRESS_MAIL_FROM. */
  readonly sender: string;
  readonly to: string;
  readonly replyTo?: string;
  readonly subject: string;
  readonly text: string;
  readonly time: number;
  /** The ids of the mail before it in its thread, with the one that it answers last. */
  readonly references?: readonly string[];
  readonly headers: Readonly<Record<string, string>>;
}

export const smtpConnections = 5;

const transportTo = (url: string) =>
  createTransport({
    url,
    pool: true,
    maxConnections: smtpConnections,
    // The caller tries again, and keeps count.
    maxRequeues: 0,
    connectionTimeout: 15_000,
    greetingTimeout: 30_000,
    socketTimeout: 120_000,
    disableFileAccess: true,
    disableUrlAccess: true,
  });

const isPermanent = (thrown: unknown) =>
  thrown instanceof Error && 'responseCode' in thrown && Number(thrown.responseCode) >= 500;

/** Sends mail through the operator's SMTP server. */
export class Mailer implements OnApplicationShutdown {
  readonly #transport: ReturnType<typeof transportTo> | undefined;
  readonly #from: string;
  readonly #domain: string;

  constructor({ REDRESS_SMTP_URL: url, REDRESS_MAIL_FROM: from }: MailSettings) {
    this.#transport = url === undefined ? undefined : transportTo(url);
    this.#from = from;
    this.#domain = domainToASCII(addressIn(from)?.split('@')[1] ?? '') || 'localhost';
  }

  messageId(id: string): string {
    return `<${id}@${this.#domain}>`;
  }

  /** It fails with a `Refusal` if trying again cannot help. */
  async send({ id, sender, to, replyTo, subject, text, time, references = [], headers }: OutgoingMail): Promise<void> {
    if (!this.#transport) {
      throw refusal('notAllowedByOperator', `Mail to ${quote(to)} cannot be sent, as REDRESS_SMTP_URL is not set.`);
    }
    try {
      await this.#transport.sendMail({
        from: this.#sender(sender),
        to: { name: '', address: to },
        subject,
        text,
        date: new Date(time * 1000),
        messageId: this.messageId(id),
        replyTo: replyTo && { name: '', address: replyTo },
        inReplyTo: references.at(-1),
        references: [...references],
        // Exchange heeds this header, and not Auto-Submitted.
        headers: { 'X-Auto-Response-Suppress': 'OOF, AutoReply', ...headers },
      });
    } catch (cause) {
      const reason = excerpt(cause instanceof Error ? cause.message : String(cause), 1000);
      if (isPermanent(cause)) throw refusal('mailRefused', `The SMTP server refused mail to ${quote(to)}: ${reason}`);
      throw new Error(`Mail to ${quote(to)} could not be sent: ${reason}`, { cause });
    }
  }

  #sender(chosen: string): string | { name: string; address: string } {
    if (chosen === '') return this.#from;
    return addressIn(chosen) ? chosen : { name: chosen, address: addressIn(this.#from) ?? '' };
  }

  onApplicationShutdown(): void {
    this.#transport?.close();
  }
}
