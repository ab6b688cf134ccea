import { Injectable } from '@nestjs/common';
import type { Client, PlainInput } from '@redress/client';
import type { ThreadedEntry } from '@redress/mail';
import { coreFields, quote, type Field, type Refusal } from '@redress/model';
import { ServiceUsers } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Ledger } from '../intake/ledger.js';
import { redactedFile, type Redact } from '../intake/redaction.js';
import { callPatience, finalRefusal, isRefusal, kept, type Attempt, type Verdict } from '../intake/verdict.js';
import type { MailAttachment, PlainMessage } from '../messages/index.js';
import { Setup } from '../settings.js';
import { noRoomFor, placeFiles, remarksOn, upload, type Placement } from './attachments.js';
import { ticketForm, ticketSchemaOf, usualUser, type TicketForm } from './ticket-form.js';
import { fitted, keptSign, nameOf, paragraphs, ticketTexts } from './ticket-text.js';
import { typedValue } from './typed-values.js';

/** A message on its way into the ticket schema. */
interface Filing {
  readonly attempt: Attempt;
  readonly message: PlainMessage;
  readonly form: TicketForm;
  readonly redact: Redact;
}

const notATemplate = 'The message holds no template: no line "#AR-Message-Begin", and no field as "Label !ID!: value".';
// The reason is for administrators: it tells of a schema that the sender may have no right to know.
const apology = 'Your message could not be filed as a request. It has been kept for an administrator.';
const nothingNew =
  'Your message holds nothing but quoted text, so nothing was done. Send a request without quote marks.';
const noSecondFiling = 'A retry cannot add that: take it from here, and discard the message.';

/** Leaves out the pictures that only a quote shows. Many programs, and phones above all, name none in their text. */
const newFilesOf = ({ attachments, text }: PlainMessage, said: string) =>
  attachments.filter(({ isInline, name }) => !isInline || said.includes(name) || !text.includes(name));

const isAllQuote = (message: PlainMessage) =>
  message.newText === '' && message.text !== '' && !message.automatic && newFilesOf(message, '').length === 0;

/** Pictures in the text are often logos, so the sender's own files get the fields first. */
const filesOf = (attachments: readonly MailAttachment[]) =>
  attachments.toSorted((a, b) => Number(a.isInline) - Number(b.isInline)).map(redactedFile);

/** What has found no room stays with the kept message. */
function withShortfall(verdict: Verdict, { left }: Placement, isCut: boolean): Verdict {
  const lacks = [left.length > 0 && noRoomFor(left), isCut && 'No field has room for all of its text.'].filter(Boolean);
  if (lacks.length === 0) return verdict;
  return { ...verdict, outcome: 'kept', reason: [verdict.reason, ...lacks].filter(Boolean).join(' ') };
}

/** Turns ordinary mail into tickets and notes, as the service user. */
@Injectable()
export class Tickets {
  readonly user: string;
  readonly #client: Client;

  constructor(
    private readonly setup: Setup,
    private readonly store: Store,
    private readonly ledger: Ledger,
    users: ServiceUsers,
  ) {
    this.user = setup.config.ticket.user ?? usualUser;
    this.#client = users.connect(this.user, { locale: setup.locale, timeout: callPatience });
  }

  /** The id of the ticket schema, if there is one. */
  async schemaId(): Promise<number | undefined> {
    const name = ticketSchemaOf(this.setup.config);
    return name === undefined ? undefined : (await this.store.catalogs.latest()).findSchema(name)?.id;
  }

  /** `related` are the entries that the message's thread is about, the nearest first. */
  async file(
    attempt: Attempt,
    message: PlainMessage,
    related: readonly ThreadedEntry[],
    redact: Redact,
  ): Promise<Verdict> {
    // Its write cannot be repeated with more in it, so the kept message is all that holds the rest.
    if (attempt.shortfall) return kept(`${attempt.shortfall.replace(noSecondFiling, '').trim()} ${noSecondFiling}`);

    const { config } = this.setup;
    const name = ticketSchemaOf(config);
    if (name === undefined || (config.ticket.schema === undefined && (await this.schemaId()) === undefined)) {
      return kept(`${notATemplate} Set Ticket-Schema to make tickets of such mail.`, notATemplate);
    }
    try {
      const rights = await this.#client.schemas.access(name);
      const form = ticketForm(config.ticket, (await this.store.catalogs.latest()).schema(name), rights);
      await this.ledger.actingAs(attempt, this.user);

      const filing = { attempt, message, form, redact };
      const entryId = related.find(({ schemaId }) => schemaId === form.schema.id)?.entryId;
      if (entryId !== undefined && form.diary) return await this.#reply(filing, entryId, form.diary);
      // What it returns can be the answer to a query, which is not for all who read tickets.
      if (message.automatic?.kind === 'bounce' && !attempt.isRetry) return kept(message.automatic.reason);
      if (related.length === 0) return await this.#create(filing, message.text, []);
      if (isAllQuote(message) && !attempt.isRetry) {
        return kept(
          'It answers earlier mail with nothing but quoted text. A retry makes a ticket of that.',
          nothingNew,
        );
      }
      return await this.#create(filing, isAllQuote(message) ? message.text : message.newText, []);
    } catch (thrown) {
      return kept(finalRefusal(thrown).message, apology);
    }
  }

  async #reply(filing: Filing, entryId: string, diary: Field): Promise<Verdict> {
    const { attempt, message } = filing;
    const { automatic, newText } = message;
    // A quote can be of a notification that is not for all who read the diary.
    const said = automatic?.kind === 'bounce' ? automatic.reason : newText;
    if (isAllQuote(message) && !attempt.isRetry) {
      return kept(`It answers entry ${quote(entryId)} with nothing but quoted text. A retry adds all of that.`);
    }
    const text = isAllQuote(message) ? message.text : said;

    let refused: Refusal;
    try {
      return await this.#note(filing, entryId, diary, text);
    } catch (thrown) {
      refused = finalRefusal(thrown);
    }
    const reason = `It could not be added to entry ${quote(entryId)}: ${refused.message}`;
    if (automatic?.kind === 'bounce') return kept(reason);
    return this.#create(filing, text, [`[This answers ${entryId}, to which it could not be added.]`], reason);
  }

  async #note(
    { attempt, message, form, redact }: Filing,
    entryId: string,
    diary: Field,
    text: string,
  ): Promise<Verdict> {
    const { schema } = form;
    const files = message.automatic?.kind === 'bounce' ? [] : filesOf(newFilesOf(message, text));
    const { free, version, holds } = await this.#attachmentsOf(form, files.length > 0 ? entryId : undefined);
    const placement = await placeFiles(
      files.filter((file) => !(file.isInline && holds(file))),
      free,
    );

    const heading = `${message.automatic ? 'Automatic mail' : 'Mail'} from ${nameOf(message.from)}:`;
    const whole = paragraphs(redact(heading), redact(text), ...remarksOn(placement, attempt.id));
    const note = fitted(whole, diary, keptSign(attempt.id));
    const values = new Map<number, PlainInput>([[diary.id, note], ...(await upload(this.#client, placement.placed))]);
    await this.#client.entries
      .set(schema.name, entryId, values, { idempotencyKey: `mail ${attempt.id} note`, version })
      .catch((thrown: unknown) => {
        // An earlier try has added the note, and so changed the version and the fields that are free.
        if (!isRefusal(thrown, 'idempotencyKeyReused')) throw thrown;
      });
    const entries = [{ schemaId: schema.id, schema: schema.name, entryId, created: false }];
    return withShortfall({ outcome: 'noted', entries }, placement, note !== whole);
  }

  /** The version keeps a file that someone adds meanwhile from being replaced. */
  async #attachmentsOf({ schema, attachments }: TicketForm, entryId: string | undefined) {
    const projection = { fields: attachments.map(({ id }) => id), keyById: true };
    const read =
      entryId === undefined
        ? undefined
        : await this.#client.calls.getEntry({ schema: schema.name, entryId, projection });
    const held = [...(read?.entry.values.values() ?? [])].filter((it) => it?.type === 'attachment');
    return {
      version: read?.entry.version,
      free: attachments.filter(({ id }) => read?.entry.values.get(String(id)) === null),
      holds: ({ name, content }: MailAttachment) => held.some((it) => it.name === name && it.bytes === content.length),
    };
  }

  async #create(
    { attempt, message, form, redact }: Filing,
    text: string,
    remarks: string[],
    reason?: string,
  ): Promise<Verdict> {
    const { schema } = form;
    const { from, replyAddress: address } = message;
    const placement = await placeFiles(filesOf(message.attachments), form.attachments);
    const texts = ticketTexts(
      form,
      {
        from: from && { ...from, name: redact(from.name) },
        address,
        subject: redact(message.subject),
        text: redact(text),
        remarks: [...remarks, ...remarksOn(placement, attempt.id)],
      },
      attempt.id,
    );
    const submitter = schema.field(coreFields.submitter);
    const values = new Map<number, PlainInput>([
      ...(submitter.default ? [] : [[submitter.id, this.user] as const]),
      ...form.values.map(({ field, value }) => [schema.field(field).id, typedValue(value)] as const),
      ...texts.values,
      ...(await upload(this.#client, placement.placed)),
    ]);
    try {
      const { id } = await this.#client.entries.create(schema.name, values, { idempotencyKey: `mail ${attempt.id}` });
      const entries = [{ schemaId: schema.id, schema: schema.name, entryId: id, created: true }];
      return withShortfall({ outcome: 'created', reason, entries }, placement, texts.isCut);
    } catch (thrown) {
      if (!isRefusal(thrown, 'idempotencyKeyReused')) throw thrown;
      return kept('An earlier try has made its ticket, with other fields. That ticket can lack a part of it.');
    }
  }
}
