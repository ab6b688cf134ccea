import { keyOf, objectKinds } from '@redress/formats';
import {
  error,
  isBuiltIn,
  isSystemName,
  keptName,
  membersFirst,
  membersOf,
  messageNumbers,
  nameOf,
  nouns,
  nameFaults,
  quote,
  refuseOnError,
  Schema,
  systemMark,
  titleOf,
  warning,
  type Bundled,
  type BundledObject,
  type BundledSchema,
  type Described,
  type ImportedObject,
  type ImportOptions,
  type KeptObject,
  type Location,
  type Message,
  type MessageName,
  type Named,
  type NamedKind,
} from '@redress/model';
import { namesIn } from '@redress/workflow';
import { rulesByKind } from '../definitions/all-rules.js';
import type { Edit } from '../definitions/editor.js';
import { flawsOf } from '../definitions/named-definitions.js';
import { repeated } from '../definitions/names.js';
import { withoutSchemas } from '../definitions/references.js';
import { nameTaken, withArticle } from '../definitions/rules.js';
import { addSystemSchemas } from '../distribution/system-schemas.js';
import { incompleteLabel, isIncomplete, unmarked } from '../exports/incomplete.js';
import { fieldFaults, fieldFlaws } from '../schemas/field-rules.js';
import { schemaFaults, schemaFlaws } from '../schemas/schema-rules.js';
import { onlyAdds, withAdditions } from './built-in-schemas.js';
import { asKept } from './kept-objects.js';
import { namesakeIn } from './namesakes.js';
import { withoutKeptSchemas, worksWithout } from './narrowing.js';
import { reportOn, type Verdict } from './report.js';
import { sameAsStored, sameAsWritten } from './sameness.js';

const listed = (names: readonly string[]) => names.map(quote).join(', ');
const skipped = (reason: string): Verdict => ({ result: 'skipped', remarks: () => [reason] });
const remarking = (first: readonly string[], { result, remarks }: Verdict): Verdict => ({
  result,
  remarks: () => [...first, ...(remarks?.() ?? [])],
});
const needing = (absent: readonly string[]) => `It needs schemas that are not here: ${listed(absent)}.`;
const identityOf = (object: Bundled) => `${object.kind} ${nameOf(object)}`;
const faultsOf = <Kind extends NamedKind>({ kind, body }: Named<Kind>) => rulesByKind[kind].faults(body);
const namedFlaws = <Kind extends NamedKind>(edit: Edit, { kind, body }: Named<Kind>) =>
  flawsOf(edit, rulesByKind[kind], body);

/** Schemas go first, wherever they stand in the files, and the members of a join before it. */
function inWorkingOrder(objects: readonly BundledObject[]): BundledObject[] {
  const stageOf = ({ kind }: BundledObject) => (kind === 'kept' ? 0 : kind === 'schema' ? 1 : 2);
  return membersFirst(objects.toSorted((a, b) => stageOf(a) - stageOf(b)));
}

/** Brings the objects of some definition files into a draft. */
export class ImportRun {
  /** Whether anything was replaced that takes an overwrite. */
  hasReplaced = false;
  readonly #problems: Message[] = [];
  /** The files hold them, so only their members are reported as missing. */
  readonly #joinsWithoutMembers = new Set<string>();
  /** Where each definition stands that the files have brought so far. */
  readonly #brought = new Map<string, Location>();
  readonly #keptNow = new Set<string>();
  #location?: Location;
  #same = sameAsStored;

  constructor(
    private readonly edit: Edit,
    private readonly options: ImportOptions,
    private readonly fromDefFiles: ReadonlySet<BundledObject>,
  ) {}

  /** Reports on each object, in the order of the files. Every fault of every object is in the refusal. */
  run(objects: readonly BundledObject[]): ImportedObject[] {
    const verdicts = new Map<BundledObject, Verdict>();
    if (objects.some(({ kind }) => kind === 'peer' || kind === 'mapping')) addSystemSchemas(this.edit);
    for (const object of inWorkingOrder(objects)) {
      this.#location = object.location;
      this.#same = this.fromDefFiles.has(object) ? sameAsWritten : sameAsStored;
      verdicts.set(object, this.#import(object));
      if (object.kind !== 'unresolved') this.#brought.set(identityOf(object), object.location);
    }
    refuseOnError(this.#problems);

    return reportOn(
      objects.map((object) => [object, verdicts.get(object) ?? { result: 'skipped' }]),
      this.edit,
    );
  }

  #import(object: BundledObject): Verdict {
    if (object.kind !== 'unresolved' && isIncomplete(object)) return this.#incomplete(object);
    switch (object.kind) {
      case 'unresolved':
        return skipped(object.reason);
      case 'kept':
        return this.#keep(object.body, object.omissions[0] ?? 'It has no effect here.');
      case 'schema':
        return (
          this.#ifSystem(object) ?? this.#ifBuiltIn(object) ?? this.#unlessJoinable(object) ?? this.#schema(object)
        );
      default:
        return this.#named(object);
    }
  }

  /** What a non-administrator exported can be created, but would strip a definition that is here of its permissions. */
  #incomplete(object: BundledObject<Bundled>): Verdict {
    const lacks = "is from a non-administrator's export, which lacks permissions and other parts";
    if (namesakeIn(this.edit.draft, object)) {
      const { kind, name } = titleOf(object);
      const advice = `Have an administrator export it, or complete it and remove its ${incompleteLabel} line.`;
      this.#refuse([
        error('partialSchema', `The ${kind} ${quote(name)} ${lacks}, so it cannot replace the one here. ${advice}`),
      ]);
      return { result: 'skipped' };
    }
    const { location, omissions } = object;
    return remarking([`It ${lacks}.`], this.#import({ ...unmarked(object), location, omissions }));
  }

  /** A Remedy server's own schema of such a name is kept, and with it the workflow that needs it. */
  #ifSystem(object: BundledSchema): Verdict | undefined {
    const { name, retained } = object.schema;
    if (!isSystemName(name)) return undefined;
    const reason = 'The schema of this name is built in, and appears with the first peer or distributed mapping.';
    return retained.some(({ label }) => label === systemMark) ? skipped(reason) : this.#keep(asKept(object), reason);
  }

  #ifBuiltIn(object: BundledSchema): Verdict | undefined {
    const here = this.edit.draft.findSchema(object.schema.name);
    if (!here || !isBuiltIn(here)) return undefined;
    if (object.schema.shape.kind !== 'regular')
      return { result: 'unsupported', remarks: () => ['The built-in schema of this name is a regular one.'] };
    const { remarks, ...extended } = withAdditions(here, object);
    return remarking(remarks, this.#schema(extended));
  }

  /** Sorts out the schemas that an object names and that cannot be used. Missing ones refuse the import, unless skipped. */
  #lacking(object: Bundled, names: Iterable<string>): { kept: string[]; missing: string[] } {
    const { draft } = this.edit;
    const absent = [...names].filter((name) => !draft.findSchema(name) || this.#displaces(name));
    const kept = absent.filter((name) => draft.named('kept').find(keptName(objectKinds.schema, name)));
    const missing = absent.filter((name) => !kept.includes(name));

    const { kind, name: own } = titleOf(object);
    const needs = (name: string) =>
      `The ${kind} ${quote(own)} needs schema ${quote(name)}, which is neither here nor in the import.`;
    const refused = this.options.skipUnresolved ? [] : missing.filter((name) => !this.#joinsWithoutMembers.has(name));
    this.#refuse(refused.map((name) => error('noSuchSchema', needs(name), { schema: name })));
    return { kept, missing };
  }

  #displaces(name: string): boolean {
    return isSystemName(name) && this.#keptNow.has(keptName(objectKinds.schema, name));
  }

  /** The verdict on a join whose members cannot carry it. */
  #unlessJoinable(object: BundledSchema): Verdict | undefined {
    const { shape } = object.schema;
    if (shape.kind !== 'join') return undefined;
    const { kept, missing } = this.#lacking(object, membersOf(object.schema));
    if (missing.length > 0) {
      this.#joinsWithoutMembers.add(object.schema.name);
      return skipped(needing(missing));
    }
    if (kept.length > 0) return this.#keep(asKept(object), `It joins schemas that are unsupported: ${listed(kept)}.`);

    const unmatched = object.fields.filter(({ origin }) => {
      const member = origin && this.edit.draft.schema(shape[origin.member]);
      return member && isBuiltIn(member) && !member.find(origin.fieldId);
    });
    if (unmatched.length === 0) return undefined;
    const names = listed(unmatched.map(({ name }) => name));
    return this.#keep(asKept(object), `It has fields of a built-in schema that lacks them here: ${names}.`);
  }

  #schema(object: BundledSchema): Verdict {
    const { schema: given, fields: givenFields, saysHistory } = object;
    const { draft, groups } = this.edit;
    const before = draft.findSchema(given.name);

    // Fields that the file lacks are kept, with their data.
    const fields = new Map(before?.fields.map((field) => [field.id, field]));
    const changed = givenFields.filter((field) => {
      const existing = fields.get(field.id);
      return !existing || !this.#same.field(existing, field, given.shape);
    });
    for (const field of changed) fields.set(field.id, this.#stamped(field));
    const definition = {
      ...given,
      history: given.history && (saysHistory ?? before?.definition.history ?? true),
      nextFieldId: Math.max(given.nextFieldId, before?.definition.nextFieldId ?? 0),
    };
    if (before && changed.length === 0 && this.#same.schema(before.definition, definition))
      return { result: 'unchanged' };

    const schema = new Schema(before?.id ?? draft.newId(), this.#stamped(definition), fields.values());
    const replaced = before && isBuiltIn(before) && onlyAdds(before, schema, changed, this.#same) ? undefined : before;
    this.#refuse([
      ...this.#conflicts(replaced, 'schemaNameTaken', object),
      ...nameFaults(schema.name, 'a schema'),
      ...schemaFaults(schema),
      ...changed.flatMap((field) => nameFaults(field.name, `field ${field.id} of schema ${quote(schema.name)}`)),
      ...changed.flatMap((field) => fieldFaults(schema, field, before?.find(field.id))),
      ...repeated(schema.fields.map(({ name }) => name)).map((name) =>
        error('fieldNameTaken', `Schema ${quote(schema.name)} would have two fields named ${quote(name)}.`),
      ),
    ]);
    draft.putSchema(schema.id, schema);
    this.#dropKeptTwin(object);

    const permissions = [...definition.permissions, ...givenFields.flatMap((field) => field.permissions)];
    const remarks = () =>
      this.#remarks(
        [...schemaFlaws(schema, groups), ...changed.flatMap((field) => fieldFlaws(schema, field, this.edit))],
        [...permissions.map(({ group }) => group), ...definition.subadministratorGroups],
      );
    return { result: before ? 'changed' : 'created', remarks };
  }

  #named(given: Exclude<Named, { kind: 'kept' }>): Verdict {
    const { kept, missing } = this.#lacking(given, namesIn(given, 'schema'));
    const resolved = withoutSchemas(given, missing);
    if (!worksWithout(resolved, missing)) return skipped(needing(missing));
    const named = withoutKeptSchemas(resolved, kept);
    if (!worksWithout(named, kept)) {
      return this.#keep(asKept(resolved as typeof given), `It needs schemas that are unsupported: ${listed(kept)}.`);
    }

    const absent = [...missing, ...kept];
    const narrowed = absent.length > 0 ? [`It does not run on schemas that are not here: ${listed(absent)}.`] : [];
    const result = this.#put(named);
    if (result === 'unchanged') return { result, remarks: () => narrowed };

    this.#refuse(nameFaults(named.body.name, withArticle(named.kind)));
    this.#dropKeptTwin(named);
    const remarks = () => [
      ...narrowed,
      ...this.#remarks(namedFlaws(this.edit, named), 'groups' in named.body ? named.body.groups : []),
    ];
    return { result, remarks };
  }

  #keep(body: KeptObject, reason: string): Verdict {
    this.#put({ kind: 'kept', body });
    this.#keptNow.add(body.name);
    return { result: 'unsupported', remarks: () => [reason] };
  }

  #put(named: Named): 'created' | 'changed' | 'unchanged' {
    const { kind, body } = named;
    const before = this.edit.draft.named(kind).find(body.name);
    if (before && this.#same.named({ kind, body: before } as Named, named)) return 'unchanged';

    this.#refuse([...this.#conflicts(before, nameTaken(kind), named), ...faultsOf(named)]);
    this.edit.draft.put(kind, body.name, this.#stamped(body));
    return before ? 'changed' : 'created';
  }

  /** What an earlier import could only keep gives way to the object once that works. */
  #dropKeptTwin(object: Bundled): void {
    const { draft } = this.edit;
    const name = keyOf(object);
    if (draft.named('kept').find(name) && !this.#keptNow.has(name)) draft.put('kept', name, null);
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

  #conflicts(before: object | undefined, name: MessageName, object: Bundled): Message[] {
    if (!before) return [];
    this.hasReplaced = true;
    const what = `${object.kind === 'schema' ? object.kind : nouns[object.kind]} ${quote(nameOf(object))}`;
    const twin = this.#brought.get(identityOf(object));
    const different = `A different ${what} ${twin ? `is in ${twin.file}, line ${twin.line}` : 'exists already'}`;
    if (!this.options.overwrite) return [error(name, `${different}. Import with overwrite to replace it.`)];
    if (twin)
      this.edit.warnings.push(warning('needsOverwrite', `${different}. Under overwrite, the later one counts.`));
    return [];
  }

  #stamped<Body extends Described>(body: Body): Body {
    return { ...body, modifiedTime: this.edit.stamp.time, fileTime: body.fileTime ?? body.modifiedTime };
  }

  #refuse(faults: readonly Message[]): void {
    const { file = '', line = 0 } = this.#location ?? {};
    for (const fault of faults) this.#problems.push({ ...fault, text: `${file}, line ${line}: ${fault.text}` });
  }
}
