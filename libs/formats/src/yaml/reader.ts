import {
  error,
  nouns,
  quote,
  refuseOnError,
  type BundledObject,
  type Message,
  type Named,
  type NamedKind,
  type Schema,
} from '@redress/model';
import { unlessUnchanged } from './described.js';
import { namedDocuments } from './documents.js';
import { noting, type Fault } from './faults.js';
import { groupIds } from './names.js';
import { documentsIn, valueAt, type MappingNode } from './nodes.js';
import { outermost, type Place, type YamlContext } from './place.js';
import { asMapping, markerIn } from './records.js';
import { SchemaReading, textAt } from './schema-documents.js';
import { Source } from './source.js';

export interface YamlFile {
  /** Messages about the file use this name. */
  readonly name: string;
  readonly content: Uint8Array;
}

interface Document {
  readonly source: Source;
  /** Those of the whole file. */
  readonly faults: Fault[];
  readonly kind: NamedKind | 'schema';
  readonly name: string;
  readonly node: MappingNode;
  readonly place: Place;
}

const kinds = [...(Object.keys(namedDocuments) as NamedKind[]), 'schema' as const];
const mostFaults = 200;
const deepestJoin = 64;
const nounOf = (kind: Document['kind']) => (kind === 'schema' ? kind : nouns[kind]);

/** By its name, or else by how it starts. */
export function isYamlFile({ name, content }: YamlFile): boolean {
  if (/\.(ya?ml|def)$/i.test(name)) return !/\.def$/i.test(name);
  const { text } = new Source(name, content.subarray(0, 65_536));
  return !/^begin /m.test(text) && new RegExp(`^(---|\\{|%YAML|(${kinds.join('|')}):)`, 'm').test(text);
}

function readNamed<Kind extends NamedKind>(kind: Kind, { name, node, place }: Document): Named<Kind> {
  const form = namedDocuments[kind];
  const before = place.context.catalog.named(kind).find(name);
  return { kind, body: unlessUnchanged(form.read(node, { ...place, before }), before, form, place) };
}

/** The files of one import, which can name each other's schemas. */
class Reading {
  readonly #files: { source: Source; faults: Fault[] }[] = [];
  readonly #documents = new Map<string, Document>();
  readonly #readings = new Map<string, SchemaReading>();
  readonly #schemas = new Map<string, Schema>();
  readonly #sketching = new Set<string>();

  constructor(private readonly context: YamlContext) {}

  add({ name, content }: YamlFile): void {
    const source = new Source(name, content);
    const faults: Fault[] = [];
    this.#files.push({ source, faults });
    noting(faults, () => {
      source.assertUnicode();
      const nodes = documentsIn(source.text, faults);
      if (nodes.length === 0 && faults.length === 0) faults.push({ at: 0, text: 'The file holds no definition.' });
      for (const node of nodes) noting(faults, () => this.#addDocument(source, faults, asMapping(node)));
    });
  }

  objects(): BundledObject[] {
    const documents = [...this.#documents.values()];
    const schemasFirst = documents.toSorted((a, b) => Number(b.kind === 'schema') - Number(a.kind === 'schema'));
    const objects = new Map(schemasFirst.map((document) => [document, this.#read(document)]));
    refuseOnError(this.#problems());
    return documents.flatMap((document) => objects.get(document) ?? []);
  }

  #addDocument(source: Source, faults: Fault[], node: MappingNode): void {
    const kind = markerIn(node, kinds);
    const name = textAt(node, kind);
    const twin = this.#documents.get(`${kind} ${name}`);
    if (twin) {
      const text = `The ${nounOf(kind)} ${quote(name)} is also defined in ${twin.source.describe(twin.node.at)}.`;
      faults.push({ at: node.at, text });
      return;
    }

    const place = outermost(this.context, (wanted) => this.#findSchema(wanted));
    const ids = valueAt(node, 'groupIds');
    for (const [group, id] of (ids && noting(faults, () => groupIds.read(ids, place))) ?? [])
      place.groupIds.set(group, id);
    this.#documents.set(`${kind} ${name}`, { source, faults, kind, name, node, place });
    if (kind === 'schema') this.#readings.set(name, new SchemaReading(node, place));
  }

  #findSchema(name: string): Schema | undefined {
    const reading = this.#readings.get(name);
    if (!reading) return this.context.catalog.findSchema(name);
    // A join's sketch needs those of its members, among which a faulty file can have the join itself.
    if (!this.#schemas.has(name) && !this.#sketching.has(name) && this.#sketching.size < deepestJoin) {
      this.#sketching.add(name);
      this.#schemas.set(name, reading.sketch());
      this.#sketching.delete(name);
    }
    return this.#schemas.get(name);
  }

  #read(document: Document): BundledObject | undefined {
    const { source, faults, kind, name, node } = document;
    const found: Fault[] = [];
    const bundled = { location: { file: source.name, line: source.lineAt(node.at) }, omissions: [] };
    const object = noting(found, () => (kind === 'schema' ? this.#readSchema(name) : readNamed(kind, document)));
    if (object) return { ...bundled, ...object };

    const missing = new Map(found.toReversed().flatMap((fault) => (fault.missing ? [[fault.missing, fault]] : [])));
    for (const fault of found) {
      if (fault.missing === undefined) faults.push(fault);
      else if (fault.missing === '')
        faults.push({ at: fault.at, text: 'No schema is given whose field this could be.' });
    }
    for (const [schema, fault] of this.context.skipUnresolved ? [] : missing) {
      const text = `The ${nounOf(kind)} ${quote(name)} needs schema ${quote(schema)}, which is neither here nor in the import.`;
      faults.push({ at: fault.at, text, cause: error('noSuchSchema', text, { schema }) });
    }
    const reason = `It needs schemas that are not here: ${[...missing.keys()].map(quote).join(', ')}.`;
    return { ...bundled, kind: 'unresolved', objectKind: nounOf(kind), name, reason };
  }

  #readSchema(name: string) {
    const reading = this.#readings.get(name);
    if (!reading) return undefined;
    const result = reading.read();
    this.#schemas.set(name, reading.imported(result));
    return { kind: 'schema', saysHistory: true, ...result } as const;
  }

  #problems(): Message[] {
    const all = this.#files.flatMap(({ source, faults }) =>
      faults.toSorted((a, b) => a.at - b.at).map((fault) => ({ source, ...fault })),
    );
    const shown = all.slice(0, mostFaults).map(({ source, at, text, cause }) => ({
      ...(cause ?? error('badYaml', text)),
      text: `${source.describe(at)}: ${text}`,
    }));
    const more = all.length - shown.length;
    return more > 0 ? [...shown, error('messagesLeftOut', `There are ${more} more faults.`)] : shown;
  }
}

/** The objects of some files, in their order. A refusal holds every fault, each with its file, line and column. */
export function readYamlFiles(files: readonly YamlFile[], context: YamlContext): BundledObject[] {
  const reading = new Reading(context);
  for (const file of files) reading.add(file);
  return reading.objects();
}
