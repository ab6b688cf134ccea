import { roleGroups, type Catalog } from '@redress/model';
import type { Principal } from './principal.js';
import { accessOf } from './schema-access.js';

export const administersAll = (principal: Principal, catalog: Catalog, schemas: readonly string[]): boolean =>
  schemas.length > 0 &&
  schemas.every((name) => {
    const schema = catalog.findSchema(name);
    return schema && accessOf(principal, schema).administers;
  });

/** An active link or a guide as a user gets it: if they are in one of its groups, and without those. */
export function sharedWith<Body extends { schemas: readonly string[]; groups: readonly number[] }>(
  principal: Principal,
  body: Body,
  catalog: Catalog,
): Body | undefined {
  if (administersAll(principal, catalog, body.schemas)) return body;
  const schemas = body.schemas.filter((name) => accessOf(principal, catalog.schema(name)).usable);
  const isMember = body.groups.some(
    (group) => principal.isIn(group) || (roleGroups.includes(group) && !principal.user.guest),
  );
  return isMember && (schemas.length > 0 || body.schemas.length === 0)
    ? { ...body, schemas, groups: [], retained: [] }
    : undefined;
}
