import { isYamlFile, readDefinitionFile, readYamlFiles } from '@redress/formats';
import {
  CatalogDraft,
  collecting,
  refuseOnError,
  Schema,
  type BundledObject,
  type Catalog,
  type ImportOptions,
  type Message,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { addSystemSchemas } from '../distribution/system-schemas.js';
import { itemFinder, noSuchItem } from './items.js';
import type { Upload } from './uploads.js';

/** `.def` files stand by themselves, so they are read before other changes have to wait for this one. */
export function readDefFiles({ files, options }: Upload, { settings }: Catalog): BundledObject[] {
  const serverNames = [settings.serverName, ...(options.serverNames ?? [])];
  const problems: Message[] = [];
  const objects = files
    .filter((file) => !isYamlFile(file))
    .flatMap(({ name, content }) => collecting(problems, () => readDefinitionFile(content, name, serverNames)) ?? []);
  refuseOnError(problems);
  return objects;
}

/** The names in YAML can be those of the schemas here, and of those in the `.def` files. */
export function readYaml({ files, options }: Upload, others: readonly BundledObject[], edit: Edit): BundledObject[] {
  const yamlFiles = files.filter(isYamlFile);
  if (yamlFiles.length === 0) return [];

  const catalog = new CatalogDraft(edit.draft, edit.draft.lastId);
  // Workflow can use their fields in the import that brings the first peer.
  addSystemSchemas({ ...edit, draft: catalog });
  for (const object of others) {
    if (object.kind !== 'schema') continue;
    const here = catalog.findSchema(object.schema.name);
    const id = here?.id ?? catalog.newId();
    const fields = new Map([...(here?.fields ?? []), ...object.fields].map((field) => [field.id, field]));
    catalog.putSchema(id, new Schema(id, object.schema, fields.values()));
  }
  return readYamlFiles(yamlFiles, {
    catalog,
    groups: edit.groups,
    stamp: edit.stamp,
    skipUnresolved: options.skipUnresolved,
  });
}

export function chosen(objects: readonly BundledObject[], { items = [] }: ImportOptions): readonly BundledObject[] {
  if (items.length === 0) return objects;
  const find = itemFinder(objects);
  refuseOnError(items.filter((item) => find(item).length === 0).map((item) => noSuchItem(item, 'in the files')));
  const wanted = new Set(items.flatMap(find));
  return objects.filter((object) => wanted.has(object));
}
