import type { Client } from '@redress/client';
import { loadArchive } from '@redress/formats';
import { limits, quote, type AttachmentValue, type Field } from '@redress/model';

export interface File {
  readonly name: string;
  readonly content: Buffer;
}

export interface Placement {
  readonly placed: ReadonlyMap<Field, File>;
  /** Those that share an archive, as there are more files than fields. */
  readonly bundled: readonly File[];
  /** Those that no field can take. */
  readonly left: readonly File[];
}

const archiveName = 'attachments.zip';

const fits = ({ content }: File, { type }: Field) =>
  type.kind === 'attachment' && content.length <= (type.maxBytes || limits.attachmentBytes);

async function archiveOf(files: readonly File[]): Promise<File> {
  const chunks: Buffer[] = [];
  const archive = (await loadArchive()).openArchive((chunk) => Promise.resolve(void chunks.push(Buffer.from(chunk))));
  // The numbers keep files of one name apart.
  for (const [at, { name, content }] of files.entries()) {
    await archive.add(`${at + 1} ${name}`, new Blob([new Uint8Array(content)]));
  }
  await archive.end();
  return { name: archiveName, content: Buffer.concat(chunks) };
}

/** Gives each file the first free field that it fits. If they run out, the last takes an archive of the rest. */
export async function placeFiles(files: readonly File[], fields: readonly Field[]): Promise<Placement> {
  const placed = new Map<Field, File>();
  const left: File[] = [];
  for (const file of files) {
    const field = fields.find((it) => !placed.has(it) && fits(file, it));
    if (field) placed.set(field, file);
    else left.push(file);
  }
  const [field, last] = [...placed].at(-1) ?? [];
  const surplus = left.filter((file) => field && fits(file, field));
  if (!field || !last || surplus.length === 0) return { placed, bundled: [], left };

  const bundled = [last, ...surplus];
  const archive = await archiveOf(bundled);
  if (!fits(archive, field)) return { placed, bundled: [], left };
  return { placed: placed.set(field, archive), bundled, left: left.filter((file) => !surplus.includes(file)) };
}

export async function upload(client: Client, placed: Placement['placed']): Promise<[number, AttachmentValue][]> {
  const values: [number, AttachmentValue][] = [];
  for (const [field, file] of placed) values.push([field.id, await client.attachments.upload(file)]);
  return values;
}

const namesOf = (files: readonly File[]) =>
  [...files.slice(0, 10).map(({ name }) => quote(name)), ...(files.length > 10 ? ['…'] : [])].join(', ');

export const noRoomFor = (files: readonly File[]): string => `No field has room for ${namesOf(files)}.`;

/** What the reader of the entry must know about its files. */
export const remarksOn = ({ bundled, left }: Placement, mailId: number): string[] => [
  ...(bundled.length > 0 ? [`[${archiveName} holds ${namesOf(bundled)}.]`] : []),
  ...(left.length > 0 ? [`[${noRoomFor(left)} Administrators find the whole in kept message ${mailId}.]`] : []),
];
