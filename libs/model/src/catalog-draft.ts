import { Catalog, type DefinitionRecord, type NamedKind, type NamedKinds } from './catalog.js';
import type { Schema } from './definitions/schema.js';
import type { Settings } from './definitions/settings.js';

export interface DefinitionChange {
  readonly kind: DefinitionRecord['kind'];
  readonly id: number;
  readonly fieldId: number;
  readonly before: DefinitionRecord['body'];
  readonly after: DefinitionRecord['body'];
}

export interface SchemaChange {
  readonly id: number;
  readonly before: Schema | undefined;
  readonly after: Schema | undefined;
}

/** The next version of the definitions, while an administrator's call is making it. */
export class CatalogDraft extends Catalog {
  readonly #schemaIds = new Set<number>();
  readonly #namedIds = new Map<number, NamedKind>();

  constructor(
    readonly base: Catalog,
    public lastId: number,
  ) {
    super(base.version + 1, base);
  }

  newId(): number {
    return ++this.lastId;
  }

  putSchema(id: number, schema: Schema | null): void {
    this.#schemaIds.add(id);
    this.schemaShelf.put(id, schema);
  }

  /** Creates, replaces or deletes, and returns the id. `name` is the one that the definition has had so far. */
  put<Kind extends NamedKind>(kind: Kind, name: string, body: NamedKinds[Kind] | null): number {
    const id = this.named(kind).idOf(name) ?? this.newId();
    this.#namedIds.set(id, kind);
    this.putNamed(kind, id, body);
    return id;
  }

  putSettings(settings: Settings): void {
    this.currentSettings = settings;
  }

  schemaChanges(): SchemaChange[] {
    return [...this.#schemaIds].map((id) => ({ id, before: this.base.schemas.get(id), after: this.schemas.get(id) }));
  }

  changes(): DefinitionChange[] {
    const changes: DefinitionChange[] = [];
    type Body = DefinitionChange['before'];
    const compare = (kind: DefinitionChange['kind'], id: number, fieldId: number, before?: Body, after?: Body) => {
      if (before !== after) changes.push({ kind, id, fieldId, before: before ?? null, after: after ?? null });
    };

    for (const { id, before, after } of this.schemaChanges()) {
      compare('schema', id, 0, before?.definition, after?.definition);
      const fieldIds = new Set([before, after].flatMap((schema) => schema?.fields.map((field) => field.id) ?? []));
      for (const fieldId of fieldIds) compare('field', id, fieldId, before?.find(fieldId), after?.find(fieldId));
    }
    for (const [id, kind] of this.#namedIds)
      compare(kind, id, 0, this.base.named(kind).get(id), this.named(kind).get(id));
    compare('settings', 0, 0, this.base.settings, this.settings);
    return changes;
  }
}
