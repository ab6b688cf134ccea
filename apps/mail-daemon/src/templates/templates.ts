import { Injectable } from '@nestjs/common';
import type { Client, PlainInput } from '@redress/client';
import { withoutPasswords, type TemplateBlock } from '@redress/formats';
import { quote, refusal, refuseOnError, reservedFields, type Field, type Message, type Schema } from '@redress/model';
import { Store, type TouchedEntry } from '@redress/store';
import { Ledger } from '../intake/ledger.js';
import { redactedFile, type Redact } from '../intake/redaction.js';
import { finalRefusal, isRefusal, kept, type Attempt, type Verdict } from '../intake/verdict.js';
import type { MailAttachment, PlainMessage } from '../messages/index.js';
import { Setup } from '../settings.js';
import { noRoomFor, placeFiles, upload, type File } from '../tickets/attachments.js';
import { Tickets } from '../tickets/tickets.js';
import { typedValue } from '../tickets/typed-values.js';
import { Logins } from './logins.js';
import { QueryAllowance, runQuery } from './queries.js';
import { targetOf } from './target.js';

const mostBlocks = 100;

/** What came of one request. */
interface Result {
  readonly text: string;
  readonly messages: readonly Message[];
  readonly entry?: TouchedEntry;
  /** Why it was not carried out. */
  readonly failure?: string;
}

/** The work on one message. */
interface Run {
  readonly attempt: Attempt;
  readonly logins: Logins;
  readonly attachments: readonly MailAttachment[];
  readonly allowance: QueryAllowance;
  /** The files that no request names, until a new entry takes them. */
  loose: readonly File[];
  /** Likewise the pictures in the text. They can be mere logos, so the message is not kept for them. */
  pictures: readonly File[];
}

const labels = { error: 'Error', warning: 'Warning', note: 'Note' };

/** Carries out the requests of template mail, each on its own and as the user whom it names. */
@Injectable()
export class Templates {
  constructor(
    private readonly setup: Setup,
    private readonly store: Store,
    private readonly ledger: Ledger,
    private readonly tickets: Tickets,
  ) {}

  async carryOut(
    attempt: Attempt,
    message: PlainMessage,
    blocks: readonly TemplateBlock[],
    redact: Redact,
  ): Promise<Verdict> {
    if (blocks.length > mostBlocks) {
      const text = `A message can hold ${mostBlocks} requests, and this one has ${blocks.length}. None was carried out.`;
      return kept(text, text);
    }
    const attachments = message.attachments.map(redactedFile);
    const named = new Set(blocks.flatMap(({ fields }) => fields.map(({ value }) => value)));
    const unnamed = attachments.filter(({ name }) => !named.has(name));
    const run: Run = {
      attempt,
      attachments,
      logins: new Logins(this.setup, this.tickets.user),
      allowance: new QueryAllowance(),
      loose: unnamed.filter(({ isInline }) => !isInline),
      pictures: unnamed.filter(({ isInline }) => isInline),
    };

    const results: Result[] = [];
    try {
      for (const block of blocks) results.push(await this.#tryRequest(run, block));
    } finally {
      await run.logins.end();
    }
    return verdictOf(results, blocks.some(({ action }) => action === 'submit') ? run.loose : [], redact);
  }

  async #tryRequest(run: Run, block: TemplateBlock): Promise<Result> {
    try {
      return await this.#request(run, block);
    } catch (thrown) {
      // A query would take as long at every try, and a submit would upload as much.
      const wouldRecur = isRefusal(thrown, block.action === 'query' ? 'timedOut' : 'uploadQuota');
      const { message, messages } = wouldRecur ? thrown : finalRefusal(thrown);
      return {
        text: block.action === 'query' ? 'The query failed.' : 'No entry was created.',
        messages,
        failure: message,
      };
    }
  }

  async #request(run: Run, block: TemplateBlock): Promise<Result> {
    refuseOnError(block.errors);
    const catalog = await this.store.catalogs.latest();
    const name = targetOf(block, this.setup.config, catalog.settings.serverName);
    const { silence } = run.attempt;
    if (block.action === 'query' && silence !== undefined) {
      throw refusal('mailNotAccepted', `The query was not run, as it cannot be answered. ${silence}`);
    }
    const { user, client } = await run.logins.for(block);
    // Only the server says whether the user may know of the schema and its fields.
    const rights = await client.schemas.access(name);
    const schema = (await this.store.catalogs.latest()).schema(name);
    if (block.action === 'query') return runQuery(client, schema, block, this.setup.locale, run.allowance);

    await this.ledger.actingAs(run.attempt, user);
    const settable = rights.fields.flatMap(({ fieldId, create }) => (create.length > 0 && schema.find(fieldId)) || []);
    return submit(run, client, schema, block, settable);
  }
}

async function submit(
  run: Run,
  client: Client,
  schema: Schema,
  block: TemplateBlock,
  settable: Field[],
): Promise<Result> {
  const values = new Map<number, PlainInput>();
  const fileFields = settable.filter(({ type, option }) => type.kind === 'attachment' && option !== 'displayOnly');
  for (const { id, value, line } of block.fields) {
    if (!fileFields.some((field) => field.id === id)) {
      values.set(id, id === reservedFields.password ? value : typedValue(withoutPasswords(value)));
      continue;
    }
    const file = run.attachments.find(({ name }) => name === value);
    if (!file) throw refusal('noAttachment', `Line ${line}: The message has no attachment ${quote(value)}.`);
    values.set(id, await client.attachments.upload(file));
  }
  const free = fileFields.filter(({ id }) => !values.has(id));
  const files = await placeFiles(run.loose, free);
  const spare = free.filter((field) => !files.placed.has(field));
  const pictures = await placeFiles(run.pictures, spare);
  for (const [id, value] of await upload(client, new Map([...files.placed, ...pictures.placed]))) values.set(id, value);

  try {
    const idempotencyKey = `mail ${run.attempt.id} line ${block.line}`;
    const { id, messages } = await client.entries.create(schema.name, values, { idempotencyKey });
    run.loose = files.left;
    run.pictures = pictures.left;
    const entry = { schemaId: schema.id, schema: schema.name, entryId: id, created: true };
    return { text: `Entry ${id} was created in ${quote(schema.name)}.`, messages, entry };
  } catch (thrown) {
    if (!isRefusal(thrown, 'idempotencyKeyReused')) throw thrown;
    return { text: `An earlier try has created the entry in ${quote(schema.name)}.`, messages: [] };
  }
}

function verdictOf(results: readonly Result[], loose: readonly File[], redact: Redact): Verdict {
  const numbered = (text: string, at: number) => (results.length > 1 ? `Request ${at + 1}: ${text}` : text);
  const entries = results.flatMap(({ entry }) => entry ?? []);
  const failures = results.flatMap(({ failure }, at) => (failure === undefined ? [] : numbered(failure, at)));
  const lacks = loose.length > 0 && failures.length === 0 ? [noRoomFor(loose)] : [];

  const reports = results.map(({ text, messages }, at) =>
    [numbered(text, at), ...messages.map((it) => redact(`${labels[it.type]} ${it.number}: ${it.text}`))].join('\n'),
  );
  const reason = [...failures, ...lacks].join(' ') || undefined;
  return {
    outcome: reason ? 'kept' : entries.length > 0 ? 'created' : 'queried',
    reason,
    entries,
    answer: { succeeded: failures.length === 0, text: [...reports, ...lacks].join('\n\n') },
  };
}
