import type { Scope } from '@redress/language';
import { noSchema, Schema, type Catalog, type Described, type Field, type Group, type Stamp } from '@redress/model';
import { ownSchema } from '@redress/workflow';

/** What gives names their meaning. */
export interface YamlContext {
  readonly catalog: Catalog;
  readonly groups: ReadonlyMap<number, Group>;
  /** In reading: who imports, and when, for files that do not say who made them. */
  readonly stamp?: Stamp;
  /** In reading: workflow that uses the names of a missing schema's fields is unresolved, and no fault. */
  readonly skipUnresolved?: boolean;
  /** In writing: leave out who last changed each object, and when. */
  readonly withoutChanges?: boolean;
}

export type Authorship = Pick<Described, 'owner' | 'lastChangedBy' | 'modifiedTime'>;

/** Where in a document something stands, which decides what its names mean and what can be left out. */
export interface Place {
  readonly context: YamlContext;
  /** Finds those in the files, then those in the catalog. */
  readonly findSchema: (name: string) => Schema | undefined;
  /** The ids of the groups that this document names. Writing adds to it. */
  readonly groupIds: Map<string, number>;
  /** Whose fields `$Name$` means. */
  readonly own: Schema;
  /** All the schemas that the workflow runs on. */
  readonly sharing: readonly Schema[];
  /** Whose fields are named, searched or set. */
  readonly target: Schema;
  /** The field that a value is for. */
  readonly field?: Field;
  /** The field from which a core field, or one of a join, takes what is left out. */
  readonly base?: Field;
  /** The definition of this name that the install has. */
  readonly before?: Described;
  /** What a field takes from its schema. */
  readonly inherited?: Partial<Authorship>;
}

export const outermost = (context: YamlContext, findSchema: Place['findSchema']): Place => ({
  context,
  findSchema,
  groupIds: new Map(),
  own: noSchema,
  sharing: [],
  target: noSchema,
});

/** A schema that is missing has a stand-in without fields. */
export function schemaNamed({ own, findSchema }: Place, name = ''): Schema {
  if (name === ownSchema) return own;
  return findSchema(name) ?? new Schema(noSchema.id, { ...noSchema.definition, name }, []);
}

export const isMissing = ({ id }: Schema): boolean => id === noSchema.id;

export const within = (place: Place, schema: Schema): Place => ({ ...place, own: schema, target: schema });

export const aimedAt = (place: Place, name: string | undefined): Place => ({
  ...place,
  target: schemaNamed(place, name),
});

export const localeOf = ({ context }: Place) => ({ zone: context.catalog.settings.timeZone });

export function scopeOf(place: Place, use: Scope['use']): Scope {
  const { own, target } = place;
  const findSchema = (name: string) => (name === ownSchema ? own : place.findSchema(name));
  return { schema: use === 'search' ? target : own, current: own, use, findSchema, locale: localeOf(place) };
}
