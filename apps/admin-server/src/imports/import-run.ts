import { isDeepStrictEqual } from 'node:util';
import {
  error,
  isBuiltIn,
  messageNumbers,
  quote,
  refuseOnError,
  Schema,
  warning,
  type BundledObject,
  type Described,
  type Field,
  type Filter,
  type ImportedObject,
  type ImportOptions,
  type Message,
  type MessageName,
  type SchemaDefinition,
} from '@redress/model';
import { schemasReached } from '@redress/workflow';
import type { Edit } from '../definitions/editor.js';
import { nameFaults, repeated } from '../definitions/names.js';
import { filterFaults, filterFlaws } from '../filters/filter-rules.js';
import { fieldFaults, fieldFlaws } from '../schemas/field-rules.js';
import { schemaFaults, schemaFlaws } from '../schemas/schema-rules.js';

type Verdict = Pick<ImportedObject, 'result' | 'remarks'>;

const leftOut = (reason: string): Verdict => ({ result: 'notImported', remarks: [reason] });
const listed = (names: readonly string[]) => names.map(quote).join(', ');

function sameContent(a: Described, b: Described): boolean {
  const plain = ({ modifiedTime, fileTime, ...rest }: Described): unknown => JSON.parse(JSON.stringify(rest));
  return isDeepStrictEqual(plain(a), plain(b));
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
    const reports = new Map<BundledObject, ImportedObject>();
    // Workflow goes last, wherever its schemas stand in the files.
    for (const object of objects.toSorted((a, b) => Number(a.kind === 'filter') - Number(b.kind === 'filter'))) {
      this.#object = object;
      const report = this.#import(object);
      reports.set(object, {
        ...report,
        remarks: report.result === 'notImported' ? report.remarks : [...object.omissions, ...report.remarks],
      });
    }
    refuseOnError(this.#problems);

    const count = [...reports.values()].filter(({ result }) => result === 'notImported').length;
    if (count > 0)
      this.edit.warnings.push(warning('notImported', `${count} of ${objects.length} objects were not imported.`));
    return objects.flatMap((object) => reports.get(object) ?? []);
  }

  #import(object: BundledObject): ImportedObject {
    switch (object.kind) {
      case 'schema':
        return { kind: 'schema', name: object.schema.name, ...this.#schema(object.schema, object.fields) };
      case 'filter':
        return { kind: 'filter', name: object.filter.name, ...this.#filter(object.filter) };
      case 'unsupported':
        if (object.objectKind === 'schema') this.#schemasLeftOut.add(object.name);
        return { kind: object.objectKind, name: object.name, ...leftOut(object.reason) };
    }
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
    if (before && changed.length === 0 && sameContent(before.definition, definition))
      return { result: 'unchanged', remarks: [] };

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

    const flaws = [...schemaFlaws(schema, groups), ...changed.flatMap((field) => fieldFlaws(schema, field, groups))];
    const remarks = flaws.filter(({ number }) => number !== messageNumbers.noSuchGroup).map(({ text }) => text);
    const permitted = [...definition.permissions, ...givenFields.flatMap(({ permissions }) => permissions)].map(
      ({ group }) => group,
    );
    const unknown = [...new Set([...permitted, ...definition.subadministratorGroups])].filter(
      (group) => !groups.has(group),
    );
    if (unknown.length > 0)
      remarks.push(`Permissions for groups that do not exist here grant nothing: ${unknown.join(', ')}.`);
    return { result: before ? 'changed' : 'created', remarks };
  }

  #filter(given: Filter): Verdict {
    const { draft } = this.edit;
    const absent = [...schemasReached(given)].filter((name) => !draft.findSchema(name));
    const missing = absent.filter((name) => !this.#schemasLeftOut.has(name));
    if (!this.options.skipUnresolved) {
      const text = (name: string) =>
        `Filter ${quote(given.name)} needs schema ${quote(name)}, which is neither here nor in the import.`;
      this.#refuse(missing.map((name) => error('noSuchSchema', text(name), { schema: name })));
    }

    const filter = { ...given, schemas: [...new Set(given.schemas)].filter((name) => !absent.includes(name)) };
    if (absent.length > 0 && (filter.schemas.length === 0 || absent.some((name) => schemasReached(filter).has(name)))) {
      return leftOut(`It needs schemas that are not here: ${listed(absent)}.`);
    }
    const remarks = absent.length > 0 ? [`It does not run on schemas that are not here: ${listed(absent)}.`] : [];
    const before = draft.named('filter').find(filter.name);
    if (before && sameContent(before, filter)) return { result: 'unchanged', remarks };

    this.#refuse([
      ...this.#conflicts(before, 'filterNameTaken', `filter ${quote(filter.name)}`),
      ...nameFaults(filter.name, 'a filter'),
      ...filterFaults(filter),
    ]);
    draft.put('filter', filter.name, this.#stamped(filter));
    return {
      result: before ? 'changed' : 'created',
      remarks: [...remarks, ...filterFlaws(filter, draft).map(({ text }) => text)],
    };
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
