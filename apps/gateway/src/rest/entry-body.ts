import { uploadChunks } from '@redress/client';
import { excerpt, limits, quote, refusal, type AttachmentValue, type InputValues, type Message } from '@redress/model';
import type { FastifyRequest } from 'fastify';
import type { Backends } from '../backends/backends.js';
import { contextOf, headerOf } from '../http/call-context.js';
import { bodyTooLarge } from '../http/failures.js';
import { bodyOf } from '../http/json.js';
import { Multipart } from '../http/multipart/parts.js';
import { valuesIn } from './entry-input.js';
import { exactJsonIn, isObject, memberOf, type ExactJson } from './json-body.js';

/** The body of a create, a change or a merge. Its files have been uploaded. */
export interface EntryBody {
  readonly json: ExactJson;
  /** By field. */
  readonly files: ReadonlyMap<string, AttachmentValue>;
  readonly messages: readonly Message[];
}

const entryPart = 'entry';
const filePrefix = 'attach-';

export async function entryBodyOf(request: FastifyRequest, backends: Backends): Promise<EntryBody> {
  if (!(request.body instanceof Multipart))
    return { json: exactJsonIn(bodyOf(request)), files: new Map(), messages: [] };

  let json: ExactJson | undefined;
  const files = new Map<string, AttachmentValue>();
  const messages: Message[] = [];
  const parts = request.body.parts(headerOf(request, 'content-type') ?? '', entryPart);
  for await (const { name, fileName, content } of parts) {
    const field = name.startsWith(filePrefix) ? name.slice(filePrefix.length) : undefined;
    if (field === undefined ? name !== entryPart || json !== undefined : files.has(field)) {
      const wanted = 'one part "entry", and one part "attach-FIELD" for each file';
      throw refusal('badRequest', `The part ${quote(name)} is out of place. A multipart body has ${wanted}.`);
    }
    if (field === undefined) {
      json = exactJsonIn(await whole(content));
    } else {
      // A large file on a slow line takes its time, so an upload has no deadline unless the caller sets one.
      const chunks = uploadChunks({ name: fileName === undefined || fileName === '' ? field : fileName, content });
      const uploaded = await backends.calls('AttachmentService').uploadAttachment(contextOf(request), chunks);
      // That is how a browser's form says that no file was chosen.
      if (fileName === '' && uploaded.attachment.bytes === 0) continue;
      files.set(field, uploaded.attachment);
      messages.push(...uploaded.messages);
    }
  }
  if (json === undefined && files.size === 0) {
    throw refusal('badRequest', 'The multipart body has no parts. Is its boundary the one in Content-Type?');
  }
  return { json: json ?? {}, files, messages };
}

async function whole(content: AsyncIterable<Buffer>): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of content) {
    size += piece.length;
    if (size > limits.requestBytes) throw bodyTooLarge();
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** The name that a value gives to a file: a string, or an attachment as it was read. */
function fileNameIn(json: ExactJson | undefined): string | undefined {
  const name = isObject(json) ? json.name : json;
  return typeof name === 'string' && name !== '' ? name : undefined;
}

/** In a `change`, an attachment that is sent back as it was read stays as it is. Anywhere else its file would be lost. */
export function valuesOf({ json, files }: EntryBody, schema: string, purpose: 'change' | 'bring'): InputValues {
  const given = isObject(json) && Object.keys(json).length > 0 ? json.values : json;
  if (!isObject(given)) {
    throw refusal('badRequest', 'The body must be JSON of the form {"values": {"Field": "value"}}.');
  }

  const members = Object.entries(given).filter(([field, member]) => {
    if (files.has(field)) return false;
    if (!isObject(member) || fileNameIn(member) === undefined) return true;
    if (purpose === 'change' && 'sizeBytes' in member) return false;
    const text = `The file for field ${quote(field)} of schema ${quote(schema)} is missing. Send it as a multipart body's part ${quote(filePrefix + field)}.`;
    throw refusal('wrongType', text, { schema: excerpt(schema), field: excerpt(field) });
  });
  const values = valuesIn(members, schema);
  for (const [field, file] of files)
    values.set(field, { ...file, name: fileNameIn(memberOf(given, field)) ?? file.name });
  return values;
}
