import { quote, refusal, type ImportChunk, type ImportOptions } from '@redress/model';

export interface DefinitionFile {
  /** Messages about the file use this name. */
  readonly name: string;
  /** A file's read stream will do. */
  readonly content: Uint8Array | AsyncIterable<Uint8Array>;
}

const chunkBytes = 256 * 1024;

export async function* importChunks(
  files: readonly DefinitionFile[],
  options: ImportOptions,
): AsyncGenerator<ImportChunk> {
  for (const [index, { name, content }] of files.entries()) {
    yield { options: index === 0 ? options : undefined, fileName: name, content: new Uint8Array() };
    for await (const part of content instanceof Uint8Array ? [content] : content) {
      if (!(part instanceof Uint8Array)) {
        throw refusal(
          'badRequest',
          `The content of ${quote(name)} must be bytes, since the file names its own encoding.`,
        );
      }
      for (let start = 0; start < part.length; start += chunkBytes) {
        yield { content: part.subarray(start, start + chunkBytes) };
      }
    }
  }
}
