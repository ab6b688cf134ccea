import { nouns, type Bundled, type Catalog, type ItemKind, type Named } from '@redress/model';

/** A definition as it is stored, whatever its name is at the time. */
export interface ObjectId {
  readonly kind: ItemKind;
  readonly id: number;
}

export const nounOf = (kind: ItemKind): string => (kind === 'schema' ? kind : nouns[kind]);

export const shelfOf = (catalog: Catalog, kind: ItemKind) =>
  kind === 'schema' ? catalog.schemas : catalog.named(kind);

export function objectIn(catalog: Catalog, { kind, id }: ObjectId): Bundled | undefined {
  if (kind === 'schema') {
    const schema = catalog.schemas.get(id);
    return schema && { kind, schema: schema.definition, fields: schema.fields };
  }
  const body = catalog.named(kind).get(id);
  return body && ({ kind, body } as Named);
}
