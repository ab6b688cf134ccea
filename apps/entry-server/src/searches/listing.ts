import { nobody, type Roles, type SchemaAccess } from '@redress/access';
import { formatValue } from '@redress/language';
import {
  coreFields,
  namesWeight,
  refuseOnError,
  weightField,
  type Entry,
  type Field,
  type ListField,
  type Message,
  type SortKey,
  type StoredEntry,
  type StreamEntries,
} from '@redress/model';
import { isDiary, type Caller, type EntryQuery } from '@redress/store';
import { planFor } from '@redress/workflow';
import { EntryView } from '../entries/entry-view.js';
import { isOrdered, keyField, matchesFor } from './matches.js';

/** A checked request for a list: what to ask the database, and how to show each entry that it finds. */
export class Listing {
  readonly query: EntryQuery;
  /** Whether filters on get are to see each entry first. */
  readonly filtered: boolean;
  readonly #view: EntryView;
  /** What the caller has called the weight, if they have asked for it. */
  readonly #weightKey: string | undefined;
  readonly #listFields: readonly ListField<Field>[];

  constructor(
    private readonly caller: Caller,
    readonly access: SchemaAccess,
    request: StreamEntries,
  ) {
    const { schema } = access;
    const faults: Message[] = [];
    const matches = matchesFor(caller, access, request, faults);
    const sort = request.sort.length > 0 ? this.#askedSort(request, faults) : this.#schemaSort();
    refuseOnError(faults);

    const plan = planFor(caller.catalog, schema, 'get');
    this.filtered = request.runFilters === true && plan.workflow.length > 0;
    const { projection } = request;
    const named = projection.fields === 'all' ? [] : projection.fields;
    const weight = named.find((ref) => namesWeight(schema, ref));
    const own = named.filter((ref) => !namesWeight(schema, ref));
    this.#weightKey = weight === undefined ? undefined : String(projection.keyById ? weightField.id : weight);
    this.#view = new EntryView(access, weight === undefined ? projection : { ...projection, fields: own });
    this.#listFields = schema.definition.listFields.map((part) => ({ ...part, field: schema.field(part.field) }));

    const fields = [
      ...this.#view.needed,
      ...(weight === undefined ? [] : [weightField]),
      ...(this.#listFields.length > 0
        ? this.#listFields.map(({ field }) => field)
        : [schema.find(coreFields.shortDescription) ?? []].flat()),
      ...(this.filtered ? [...schema.storedFields.filter((field) => !isDiary(field)), ...plan.diaries] : []),
    ];
    this.query = { ...matches, sort, fields, readableOnly: !this.filtered };
  }

  /** The warnings that have come up since the last time of asking. */
  takeWarnings(): Message[] {
    return this.#view.warnings.splice(0);
  }

  show(stored: StoredEntry, presented = stored): Entry {
    const roles = this.access.rolesOn(stored.values);
    const entry = { ...this.#view.show(presented, roles), description: this.#describe(presented, roles) };
    if (this.#weightKey === undefined) return entry;
    return { ...entry, values: new Map(entry.values).set(this.#weightKey, stored.values.get(weightField.id) ?? null) };
  }

  #describe({ values }: StoredEntry, roles: Roles): string {
    const { access } = this;
    const textOf = (field: Field) => formatValue(values.get(field.id) ?? null, field, this.caller.locale);
    if (this.#listFields.length === 0) {
      const field = access.schema.find(coreFields.shortDescription);
      return field && access.reads(field, roles) ? textOf(field) : '';
    }
    return this.#listFields
      .filter(({ field }) => access.reads(field, roles))
      .map(({ field, width, separator }) => fitted(textOf(field), width) + separator)
      .join('')
      .trimEnd();
  }

  #askedSort({ sort }: StreamEntries, faults: Message[]): SortKey<Field>[] {
    const keys = new Map<Field, SortKey<Field>>();
    for (const { field: ref, descending } of sort) {
      const field = namesWeight(this.access.schema, ref) ? weightField : keyField(this.access, ref, faults);
      if (field && !keys.has(field)) keys.set(field, { field, descending });
    }
    return [...keys.values()];
  }

  #schemaSort(): SortKey<Field>[] {
    const { access } = this;
    return access.schema.definition.sort
      .map((key) => ({ ...key, field: access.schema.field(key.field) }))
      .filter(({ field }) => isOrdered(field) && access.viewGrant(field) !== nobody);
  }
}

function fitted(text: string, width: number): string {
  const letters = Array.from(text.slice(0, width * 2).replace(/\s/g, ' ')).slice(0, width);
  return letters.join('') + ' '.repeat(width - letters.length);
}
