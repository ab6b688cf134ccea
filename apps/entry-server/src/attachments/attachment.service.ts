import { requireAccess } from '@redress/access';
import { services } from '@redress/api';
import {
  bySeverity,
  quote,
  refusal,
  type AttachmentCalls,
  type AttachmentValue,
  type CallContext,
  type DownloadAttachment,
  type DownloadChunk,
  type UploadChunk,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { isAttachment, keepContent, readChunk, Store } from '@redress/store';
import { CallRunner } from '../entries/call-runner.js';
import type { EntryCall } from '../entries/entry-call.js';
import { assertEntryId, noSuchEntry } from '../entries/value-checks.js';
import { Keeping } from './attachment-settings.js';
import { receive } from './uploading.js';

@Serves(services.AttachmentService)
export class AttachmentService implements AttachmentCalls {
  constructor(
    private readonly store: Store,
    private readonly runner: CallRunner,
    private readonly keeping: Keeping,
  ) {}

  async uploadAttachment(context: CallContext, chunks: AsyncIterable<UploadChunk>) {
    const { principal } = await this.store.callers.identify(context);
    const attachment = await receive(this.store.database, principal.login, chunks, this.keeping);
    return { attachment, messages: [] };
  }

  async *downloadAttachment(context: CallContext, request: DownloadAttachment): AsyncGenerator<DownloadChunk> {
    const first = await this.runner.serve(context, 'calls', async (call) => ({
      attachment: await attachmentAt(call, request),
      messages: bySeverity(call.run.messages),
    }));
    const { contentId, bytes, name } = first.attachment;
    const { forDownload } = this.keeping;
    if (bytes === 0) yield { ...first, content: new Uint8Array() };

    let renewAt = 0;
    for (let position = 0, sent = 0; sent < bytes; position++) {
      const content = await this.store.database.work(async (work) => {
        // So that the download outlasts a change to its entry.
        if (Date.now() >= renewAt) {
          renewAt = Date.now() + (forDownload * 1000) / 4;
          await keepContent(work, contentId, forDownload);
        }
        return readChunk(work, contentId, position);
      }, 'attachments');
      if (!content) throw refusal('noAttachment', `The file ${quote(name)} was removed during its download.`);
      yield position === 0 ? { ...first, content } : { content, messages: [] };
      sent += content.length;
    }
  }
}

/** What a get of the entry would show in the field, after the filters on get. */
async function attachmentAt(call: EntryCall, request: DownloadAttachment): Promise<AttachmentValue> {
  const access = requireAccess(call.caller.principal, call.catalog.schema(request.schema));
  const { schema } = access;
  const field = schema.field(request.field);
  const subject = schema.subject(field);
  assertEntryId(schema, request.entryId);

  const stored = await call.read(schema, request.entryId, 'get');
  if (!stored || !access.seesEntry(access.rolesOn(stored.values))) throw noSuchEntry(schema, request.entryId);
  if (!access.reads(field, access.rolesOn(stored.values))) {
    throw refusal('noFieldAccess', `You may not read ${schema.mention(field)}.`, subject);
  }
  if (!isAttachment(field)) throw refusal('wrongType', `The ${schema.mention(field)} is not an attachment.`, subject);

  const value = (await call.present(schema, stored)).values.get(field.id);
  if (value?.type === 'attachment') return value;
  throw refusal('noAttachment', `Entry ${quote(stored.id)} has no file in ${schema.mention(field)}.`, subject);
}
