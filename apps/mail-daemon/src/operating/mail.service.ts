import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { badPageToken, pageSizeOf, refusal, type CallContext, type MailCalls, type MailChoice } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { discardMails, listMailboxes, listMails, readMail, retryMails, Store, type Work } from '@redress/store';
import { legibleSource, redactedFile, redactionFor } from '../intake/redaction.js';
import { sealedElsewhere, Vault } from '../intake/vault.js';
import { readMessage } from '../messages/index.js';
import type { File } from '../tickets/attachments.js';

const usualPageSize = 100;

@Serves(services.MailService)
export class MailService implements MailCalls {
  constructor(
    private readonly store: Store,
    private readonly vault: Vault,
  ) {}

  listMailboxes: MailCalls['listMailboxes'] = async (context) => ({
    mailboxes: await this.#serve(context, 'see the mailboxes', listMailboxes),
    messages: [],
  });

  listMails: MailCalls['listMails'] = (context, { outcome, mailbox, pageSize, pageToken }) =>
    this.#serve(context, 'list mail', async (work) => {
      if (pageToken !== undefined && !/^\d{1,15}$/.test(pageToken)) throw badPageToken();
      const size = pageSizeOf(pageSize, usualPageSize);
      const before = pageToken === undefined ? undefined : Number(pageToken);
      const found = await listMails(work, { outcome, mailbox, before, size: size + 1 });
      const mails = found.slice(0, size);
      return { mails, nextPageToken: found.length > size ? String(mails.at(-1)?.id) : undefined, messages: [] };
    });

  getMail: MailCalls['getMail'] = async (context, { id }) => {
    const { mail, original } = await this.#serve(context, 'read mail', (work) => readMail(work, id));
    if (!original) return { mail, messages: [] };
    const { text, files } = await this.#open(id, original);
    const attachments = files.map(({ name, content }) => ({ name, size: content.length }));
    return { mail, content: { text, attachments }, messages: [] };
  };

  getMailAttachment: MailCalls['getMailAttachment'] = async (context, { id, index }) => {
    const { original } = await this.#serve(context, 'read mail', (work) => readMail(work, id));
    if (!original) throw refusal('mailNotKept', `Message ${id} is not kept, so its files are not here.`);
    const { files } = await this.#open(id, original);
    const file = files[index];
    if (!file) throw refusal('noAttachment', `Message ${id} has no such file. It has ${files.length}.`);
    return { name: file.name, content: file.content, messages: [] };
  };

  retryMails: MailCalls['retryMails'] = (context, choice) => this.#change(context, choice, 'retry', retryMails);

  discardMails: MailCalls['discardMails'] = (context, choice) => this.#change(context, choice, 'discard', discardMails);

  async #open(id: number, original: Buffer): Promise<{ text: string; files: readonly File[] }> {
    const raw = this.vault.openOriginal(id, original);
    if (!raw) return { text: sealedElsewhere, files: [] };
    const reading = await readMessage(raw);
    const redact = redactionFor(reading);
    if (reading.kind === 'unreadable') return { text: legibleSource(raw.content, redact), files: [] };
    return { text: redact(reading.message.text), files: reading.message.attachments.map(redactedFile) };
  }

  #change(context: CallContext, choice: MailChoice, verb: string, change: typeof retryMails) {
    return this.#serve(context, `${verb} mail`, async (work) => {
      if (choice.ids.length > 0 === Boolean(choice.allKept)) {
        throw refusal('badRequest', `Give either the ids of the messages to ${verb}, or ask for all that are kept.`);
      }
      return { count: await change(work, choice), messages: [] };
    });
  }

  #serve<T>(context: CallContext, deed: string, body: (work: Work) => Promise<T>): Promise<T> {
    return this.store.callers.serve(context, 'searches', ({ principal }, work) => {
      assertAdministrator(principal, deed);
      return body(work);
    });
  }
}
