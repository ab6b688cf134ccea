import { createHash } from 'node:crypto';
import { nameOf, type Bundled, type Named, type NamedKind, type Unresolved } from '@redress/model';
import { asFiled } from './described.js';
import { namedDocuments } from './documents.js';
import { groupIds } from './names.js';
import { outermost, type Place, type YamlContext } from './place.js';
import { print } from './printing.js';
import { schemaOf, writeSchema } from './schema-documents.js';

const writeNamed = <Kind extends NamedKind>({ kind, body }: Named<Kind>, place: Place) =>
  namedDocuments[kind].write(asFiled(body), place);

function textOf(object: Bundled, place: Place): string {
  const written = object.kind === 'schema' ? writeSchema(object, place) : writeNamed(object, place);
  if (written instanceof Map && place.groupIds.size > 0) {
    const ids = [...place.groupIds].sort(([, a], [, b]) => a - b);
    written.set('groupIds', groupIds.write(ids, place));
  }
  return print(written);
}

const longestStem = 50;
const word = /[\p{L}\p{M}\p{N}_]+/gu;

/**
 * It depends on the name alone, so that an export of some objects never writes over the file of another. A name that
 * cannot be read back from its stem gets a digest.
 */
function stemOf(name: string): string {
  const words = name.normalize().match(word) ?? ['unnamed'];
  const letters = Array.from(words.join('-'));
  if (letters.length <= longestStem && words.join(' ') === name.replaceAll(':', ' '))
    return name.replaceAll(' ', '-').replaceAll(':', '.');
  return `${letters.slice(0, longestStem).join('')}.${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

/** Names that every file system takes, and that differ in more than their case. */
function fileNamer(): (object: Bundled) => string {
  const counts = new Map<string, number>();
  return (object) => {
    const stem = `${object.kind}.${stemOf(nameOf(object))}`;
    const count = (counts.get(stem.toLowerCase()) ?? 0) + 1;
    counts.set(stem.toLowerCase(), count);
    return `${stem}${count > 1 ? `+${count}` : ''}.yaml`;
  };
}

/** One file for each object that has a definition. Each text starts with `---`, so that the texts can be joined. */
export function writeYaml(
  objects: readonly (Bundled | Unresolved)[],
  context: YamlContext,
): { fileName: string; text: string }[] {
  const writable = objects.filter((object) => object.kind !== 'unresolved');
  const schemas = new Map(
    writable.flatMap((it) => (it.kind === 'schema' ? [[it.schema.name, schemaOf(it.schema, it.fields)]] : [])),
  );
  const findSchema = (name: string) => schemas.get(name) ?? context.catalog.findSchema(name);
  // What is written must not depend on who would import it.
  const writing = { ...context, stamp: undefined };
  const fileNameOf = fileNamer();
  return writable.map((object) => ({
    fileName: fileNameOf(object),
    text: textOf(object, outermost(writing, findSchema)),
  }));
}
