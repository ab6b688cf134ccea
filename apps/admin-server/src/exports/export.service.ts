import { accessOf } from '@redress/access';
import { services } from '@redress/api';
import { writeDefinitionFile, writeMailTemplate, writeYaml } from '@redress/formats';
import {
  CatalogDraft,
  membersFirst,
  nameOf,
  refusal,
  type Bundled,
  type CallContext,
  type Catalog,
  type ExportCalls,
  type ExportChunk,
  type ExportDefinitions,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { readGroups, Store, type Caller } from '@redress/store';
import { select, type Selection } from './selection.js';

interface File {
  readonly name: string;
  readonly pieces: Iterable<string>;
}

const chunkBytes = 256 * 1024;

@Serves(services.ExportService)
export class ExportService implements ExportCalls {
  constructor(private readonly store: Store) {}

  async *exportDefinitions(context: CallContext, request: ExportDefinitions): AsyncGenerator<ExportChunk> {
    const caller = await this.store.callers.identify(context);
    const selection = select(caller, request);
    const files =
      request.format === 'yaml' ? await this.#yamlFiles(selection, caller) : defFiles(selection, caller.catalog);

    for (const file of files) yield* chunksOf(file);
    yield { content: new Uint8Array(), messages: selection.messages };
  }

  async #yamlFiles({ objects, templates }: Selection, { principal, catalog }: Caller): Promise<File[]> {
    if (templates.length > 0 || objects.some((object) => object.kind === 'schema' && object.part)) {
      throw refusal(
        'badRequest',
        'Mail templates and parts of schemas have no YAML form. Export them in the def format.',
      );
    }
    const known = principal.administrator ? await this.store.database.work((work) => readGroups(work)) : [];
    const groups = new Map(known.map((group) => [group.id, group]));
    const keyOf = (object: Bundled) => `${object.kind === 'schema' ? '' : object.kind} ${nameOf(object)}`;
    const ordered = membersFirst(objects.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)));
    // Workflow can reach schemas that the caller cannot, whose fields must not be named.
    const seen = new CatalogDraft(catalog, 0);
    for (const schema of catalog.schemas.all())
      if (!accessOf(principal, schema).usable) seen.putSchema(schema.id, null);
    return writeYaml(ordered, { catalog: seen, groups }).map(({ fileName, text }) => ({
      name: fileName,
      pieces: [text],
    }));
  }
}

function defFiles({ objects, templates }: Selection, { settings }: Catalog): File[] {
  const mail = templates.map(({ schema, fields }, at) => ({
    name: `mail-template-${at + 1}.txt`,
    pieces: [writeMailTemplate(schema, settings.serverName, fields)],
  }));
  if (objects.length === 0 && mail.length > 0) return mail;
  return [{ name: 'definitions.def', pieces: writeDefinitionFile(objects) }, ...mail];
}

/** Small pieces go together, and large ones apart. */
function* chunksOf({ name, pieces }: File): Generator<ExportChunk> {
  let fileName: string | undefined = name;
  let held = '';
  function* flush(): Generator<ExportChunk> {
    const bytes = Buffer.from(held);
    held = '';
    for (let at = 0; at < bytes.length; at += chunkBytes) {
      yield { fileName, content: bytes.subarray(at, at + chunkBytes), messages: [] };
      fileName = undefined;
    }
  }
  for (const piece of pieces) {
    held += piece;
    if (held.length >= chunkBytes) yield* flush();
  }
  yield* flush();
}
