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
  const nothing = new Uint8Array();
  let totalBytes = 0;
  yield { options, totalFollows: true, content: nothing };
  for (const { name, content } of files) {
    yield { fileName: name, content: nothing };
    for await (const part of content instanceof Uint8Array ? [content] : content) {
      if (!(part instanceof Uint8Array)) {
        throw refusal(
          'badRequest',
          `The content of ${quote(name)} must be bytes, since the file names its own encoding.`,
        );
      }
      totalBytes += part.length;
      for (let start = 0; start < part.length; start += chunkBytes) {
        yield { content: part.subarray(start, start + chunkBytes) };
      }
    }
  }
  yield { totalBytes, content: nothing };
}
