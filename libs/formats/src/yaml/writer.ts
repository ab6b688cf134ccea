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

/** Names that every file system takes, and that differ in more than their case. */
function fileNamer(): (object: Bundled) => string {
  const counts = new Map<string, number>();
  return (object) => {
    const words = nameOf(object)
      .normalize()
      .match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['unnamed'];
    const stem = `${object.kind}.${Array.from(words.join('-')).slice(0, 50).join('')}`;
    const count = (counts.get(stem.toLowerCase()) ?? 0) + 1;
    counts.set(stem.toLowerCase(), count);
    return `${stem}${count > 1 ? `.${count}` : ''}.yaml`;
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
