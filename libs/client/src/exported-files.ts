import type { ExportChunk, Message, Outcome } from '@redress/model';

export interface ExportedFile {
  readonly name: string;
  /** UTF-8. */
  readonly content: Buffer;
}

export async function exportedFiles(chunks: AsyncIterable<ExportChunk>): Promise<{ files: ExportedFile[] } & Outcome> {
  const files: { name: string; parts: Uint8Array[] }[] = [];
  const messages: Message[] = [];
  for await (const chunk of chunks) {
    if (chunk.fileName) files.push({ name: chunk.fileName, parts: [] });
    files.at(-1)?.parts.push(chunk.content);
    messages.push(...chunk.messages);
  }
  return { files: files.map(({ name, parts }) => ({ name, content: Buffer.concat(parts) })), messages };
}
