import { ranges, type SchemaPermission } from '@redress/model';
import type { Attributes } from './attributes.js';
import { schemaAccess } from './codes.js';
import type { Attribute } from './continuation.js';
import { integersIn } from './numbers.js';
import { unpack } from './tokens.js';

export function permissionIn(attribute: Attribute): SchemaPermission[] {
  return unpack(attribute, (tokens) => {
    const group = tokens.integer();
    // Before schemas could be hidden, the group stood alone.
    const access = tokens.atEnd ? 'visible' : tokens.code(schemaAccess);
    return access === 'none' ? [] : [{ group, hidden: access === 'hidden' }];
  });
}

/** Who gets an object. A line lists groups, or is as a schema's; if that says "hidden", it is retained as well. */
export function readGroups(attributes: Attributes): number[] {
  const groups = attributes.peekAll('permission').flatMap((line) => {
    const permissions = line.value.includes('\\') ? permissionIn(line) : undefined;
    if (!permissions?.[0]?.hidden) attributes.markTaken(line);
    return permissions?.map(({ group }) => group) ?? integersIn(line, ranges.integer);
  });
  return [...new Set(groups)];
}
