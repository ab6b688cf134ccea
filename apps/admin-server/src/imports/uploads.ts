import { limits, refusal, type ImportChunk, type ImportOptions } from '@redress/model';

export interface Upload {
  readonly options: ImportOptions;
  readonly files: readonly { readonly name: string; readonly content: Uint8Array }[];
}

export async function receive(chunks: AsyncIterable<ImportChunk>): Promise<Upload> {
  const files: { name: string; parts: Uint8Array[] }[] = [];
  let options: ImportOptions | undefined;
  let size = 0;
  let promised = false;
  let total: number | undefined;

  for await (const { options: given, fileName, content, totalFollows = false, totalBytes } of chunks) {
    promised ||= totalFollows;
    total = totalBytes ?? total;
    options ??= given ?? {};
    size += content.length;
    if (size > limits.definitionFileBytes) {
      throw refusal('pastLimit', `One import takes at most ${limits.definitionFileBytes / 2 ** 20} MB of definitions.`);
    }
    if (fileName || (files.length === 0 && content.length > 0))
      files.push({ name: fileName || 'definitions', parts: [] });
    files.at(-1)?.parts.push(content);
  }

  if (promised && total === undefined) {
    throw refusal('badRequest', `The import was cut off after ${size} bytes: the total that it promised never came.`);
  }
  if (total !== undefined && total !== size) {
    throw refusal('badRequest', `The import gives its total as ${total} bytes, but ${size} arrived.`);
  }
  if (!options || files.length === 0) throw refusal('badRequest', 'The import holds no file.');
  return { options, files: files.map(({ name, parts }) => ({ name, content: Buffer.concat(parts.splice(0)) })) };
}
