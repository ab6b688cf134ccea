import { allows, nobody, roleFields, type Roles, type SchemaAccess } from '@redress/access';
import { labelled } from '@redress/language';
import {
  excerpt,
  quote,
  warning,
  type Entry,
  type Field,
  type Message,
  type Projection,
  type StoredEntry,
  type Value,
} from '@redress/model';

/** The fields that a caller asked for, cut down to what they may read. */
export class EntryView {
  readonly fields: Field[] = [];
  readonly warnings: Message[] = [];
  readonly #withheld = new Set<Field>();

  constructor(
    private readonly access: SchemaAccess,
    private readonly projection: Projection,
  ) {
    const { schema } = access;
    if (projection.fields === 'all') {
      this.fields = schema.fields.filter((field) => field.type.kind !== 'layout' && access.viewGrant(field) !== nobody);
      return;
    }
    for (const ref of new Set(projection.fields)) {
      const field = schema.find(ref);
      if (!field) {
        const subject = { schema: schema.name, field: excerpt(String(ref)) };
        this.warnings.push(
          warning('fieldIgnored', `Schema ${quote(schema.name)} has no field ${quote(String(ref))}.`, subject),
        );
      } else if (access.viewGrant(field) === nobody) {
        this.warnings.push(
          warning('fieldUnreadable', `You may not read ${schema.mention(field)}.`, schema.subject(field)),
        );
      } else {
        this.fields.push(field);
      }
    }
  }

  /** The fields to read from the database: those shown, and those that decide what is shown. */
  get needed(): Field[] {
    const { schema, administers } = this.access;
    return administers ? this.fields : [...this.fields, ...roleFields.flatMap((id) => schema.find(id) ?? [])];
  }

  /** `roles` must come from the stored values, not from those that filters on get have set. */
  show({ id, version, values }: StoredEntry, roles: Roles, { assumeVisible = false } = {}): Entry {
    const { access, projection } = this;
    const shown = new Map<string, Value>();
    for (const field of assumeVisible || access.seesEntry(roles) ? this.fields : []) {
      if (allows(access.viewGrant(field), roles)) {
        const key = projection.keyById ? String(field.id) : field.name;
        shown.set(key, labelled(access.schema, field, values.get(field.id) ?? null));
      } else if (projection.fields !== 'all') {
        this.#withhold(field);
      }
    }
    return { id, version, values: shown };
  }

  #withhold(field: Field): void {
    if (this.#withheld.has(field)) return;
    this.#withheld.add(field);
    const { schema } = this.access;
    const text = `You may not read ${schema.mention(field)} in every entry, so it is left out of some.`;
    this.warnings.push(warning('fieldUnreadableOnEntry', text, schema.subject(field)));
  }
}
