import { isDeepStrictEqual } from 'node:util';
import {
  error,
  isBuiltIn,
  messageNumbers,
  nouns,
  quote,
  refuseOnError,
  Schema,
  warning,
  type BundledObject,
  type Described,
  type Field,
  type ImportedObject,
  type ImportOptions,
  type Message,
  type MessageName,
  type Named,
  type NamedKind,
  type SchemaDefinition,
} from '@redress/model';
import { namesIn } from '@redress/workflow';
import { rulesByKind } from '../definitions/all-rules.js';
import type { Edit } from '../definitions/editor.js';
import { flawsOf } from '../definitions/named-definitions.js';
import { nameFaults, repeated } from '../definitions/names.js';
import { schemasOf, withoutSchemas } from '../definitions/references.js';
import { nameTaken, withArticle } from '../definitions/rules.js';
import { fieldFaults, fieldFlaws } from '../schemas/field-rules.js';
import { schemaFaults, schemaFlaws } from '../schemas/schema-rules.js';

interface Verdict {
  readonly result: ImportedObject['result'];
  /** Asked for once all objects are in, since a flaw can be a reference to one that comes later. */
  readonly remarks?: () => string[];
}

const leftOut = (reason: string): Verdict => ({ result: 'skipped', remarks: () => [reason] });
const listed = (names: readonly string[]) => names.map(quote).join(', ');
const faultsOf = <Kind extends NamedKind>({ kind, body }: Named<Kind>) => rulesByKind[kind].faults(body);
const namedFlaws = <Kind extends NamedKind>(edit: Edit, { kind, body }: Named<Kind>) =>
  flawsOf(edit, rulesByKind[kind], body);

function sameContent(a: Described, b: Described): boolean {
  const plain = ({ modifiedTime, fileTime, ...rest }: Described): unknown => JSON.parse(JSON.stringify(rest));
  return isDeepStrictEqual(plain(a), plain(b));
}

function titleOf(object: BundledObject): Pick<ImportedObject, 'kind' | 'name'> {
  if (object.kind === 'schema') return { kind: 'schema', name: object.schema.name };
  return object.kind === 'unsupported'
    ? { kind: object.objectKind, name: object.name }
    : { kind: nouns[object.kind], name: object.body.name };
}

/** Brings the objects of some definition files into a draft. */
export class ImportRun {
  /** Schemas that the files hold, but that cannot be imported. */
  readonly #schemasLeftOut = new Set<string>();
  readonly #problems: Message[] = [];
  #object?: BundledObject;

  constructor(
    private readonly edit: Edit,
    private readonly options: ImportOptions,
  ) {}

  /** Reports on each object, in the order of the files. Every fault of every object is in the refusal. */
  run(objects: readonly BundledObject[]): ImportedObject[] {
    const verdicts = new Map<BundledObject, Verdict>();
    // Schemas go first, wherever they stand in the files.
    for (const object of objects.toSorted((a, b) => Number('body' in a) - Number('body' in b))) {
      this.#object = object;
      verdicts.set(object, this.#import(object));
    }
    refuseOnError(this.#problems);

    const reports = objects.map((object): ImportedObject => {
      const { result = 'skipped', remarks } = verdicts.get(object) ?? {};
      return {
        ...titleOf(object),
        result,
        remarks: [...(result === 'skipped' ? [] : object.omissions), ...(remarks?.() ?? [])],
      };
    });
    const count = reports.filter(({ result }) => result === 'skipped').length;
    if (count > 0)
      this.edit.warnings.push(warning('notImported', `${count} of ${objects.length} objects were not imported.`));
    return reports;
  }

  #import(object: BundledObject): Verdict {
    if (object.kind === 'schema') return this.#schema(object.schema, object.fields);
    if (object.kind !== 'unsupported') return this.#named(object);
    if (object.objectKind === 'schema') this.#schemasLeftOut.add(object.name);
    return leftOut(object.reason);
  }

  #schema(given: SchemaDefinition, givenFields: readonly Field[]): Verdict {
    const { draft, groups } = this.edit;
    const before = draft.findSchema(given.name);
    if (before && isBuiltIn(before)) return leftOut('The built-in schema of this name is kept.');

    // Fields that the file lacks are kept, with their data.
    const fields = new Map(before?.fields.map((field) => [field.id, field]));
    const changed = givenFields.filter((field) => {
      const existing = fields.get(field.id);
      return !existing || !sameContent(existing, field);
    });
    for (const field of changed) fields.set(field.id, this.#stamped(field));
    const definition = {
      ...given,
      history: before?.definition.history ?? given.history,
      nextFieldId: Math.max(given.nextFieldId, before?.definition.nextFieldId ?? 0),
    };
    if (before && changed.length === 0 && sameContent(before.definition, definition)) return { result: 'unchanged' };

    const schema = new Schema(before?.id ?? draft.newId(), this.#stamped(definition), fields.values());
    this.#refuse([
      ...this.#conflicts(before, 'schemaNameTaken', `schema ${quote(schema.name)}`),
      ...nameFaults(schema.name, 'a schema'),
      ...schemaFaults(schema),
      ...changed.flatMap((field) => nameFaults(field.name, `field ${field.id} of schema ${quote(schema.name)}`)),
      ...changed.flatMap((field) => fieldFaults(schema, field, before?.find(field.id))),
      ...repeated(schema.fields.map(({ name }) => name)).map((name) =>
        error('fieldNameTaken', `Schema ${quote(schema.name)} would have two fields named ${quote(name)}.`),
      ),
    ]);
    draft.putSchema(schema.id, schema);

    const permissions = [...definition.permissions, ...givenFields.flatMap((field) => field.permissions)];
    const remarks = () =>
      this.#remarks(
        [...schemaFlaws(schema, groups), ...changed.flatMap((field) => fieldFlaws(schema, field, this.edit))],
        [...permissions.map(({ group }) => group), ...definition.subadministratorGroups],
      );
    return { result: before ? 'changed' : 'created', remarks };
  }

  #named(given: Named): Verdict {
    const { draft } = this.edit;
    const what = `${nouns[given.kind]} ${quote(given.body.name)}`;
    const absent = [...namesIn(given, 'schema')].filter((name) => !draft.findSchema(name));
    const missing = this.options.skipUnresolved ? [] : absent.filter((name) => !this.#schemasLeftOut.has(name));
    const needs = (name: string) => `The ${what} needs schema ${quote(name)}, which is neither here nor in the import.`;
    this.#refuse(missing.map((name) => error('noSuchSchema', needs(name), { schema: name })));

    const named = withoutSchemas(given, absent);
    const { kind, body } = named;
    const reached = namesIn(named, 'schema');
    if (absent.length > 0 && (schemasOf(named).length === 0 || absent.some((name) => reached.has(name)))) {
      return leftOut(`It needs schemas that are not here: ${listed(absent)}.`);
    }
    const narrowed = absent.length > 0 ? [`It does not run on schemas that are not here: ${listed(absent)}.`] : [];
    const before = draft.named(kind).find(body.name);
    if (before && sameContent(before, body)) return { result: 'unchanged', remarks: () => narrowed };

    this.#refuse([
      ...this.#conflicts(before, nameTaken(kind), what),
      ...nameFaults(body.name, withArticle(kind)),
      ...faultsOf(named),
    ]);
    draft.put(kind, body.name, this.#stamped(body));
    const remarks = () => [
      ...narrowed,
      ...this.#remarks(namedFlaws(this.edit, named), 'groups' in body ? body.groups : []),
    ];
    return { result: before ? 'changed' : 'created', remarks };
  }

  /** Unknown groups are common, and get one remark together. */
  #remarks(flaws: readonly Message[], permitted: readonly number[]): string[] {
    const unknown = [...new Set(permitted)].filter((group) => !this.edit.groups.has(group));
    return [
      ...flaws.filter(({ number }) => number !== messageNumbers.noSuchGroup).map(({ text }) => text),
      ...(unknown.length > 0
        ? [`Permissions for groups that do not exist here grant nothing: ${unknown.join(', ')}.`]
        : []),
    ];
  }

  #conflicts(before: object | undefined, name: MessageName, what: string): Message[] {
    if (!before || this.options.overwrite) return [];
    return [error(name, `A different ${what} exists already. Import with overwrite to replace it.`)];
  }

  #stamped<Body extends Described>(body: Body): Body {
    return { ...body, modifiedTime: this.edit.stamp.time, fileTime: body.modifiedTime };
  }

  #refuse(faults: readonly Message[]): void {
    const { file = '', line = 0 } = this.#object?.location ?? {};
    for (const fault of faults) this.#problems.push({ ...fault, text: `${file}, line ${line}: ${fault.text}` });
  }
}
