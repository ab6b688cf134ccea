import { checkQualification, parseQualification } from '@redress/language';
import {
  collecting,
  error,
  limits,
  type AsWritten,
  type Catalog,
  type MenuItem,
  type MenuSource,
  type Message,
} from '@redress/model';
import { parameterised } from './commands/sql-statement.js';

/** Turns the names and text in a menu's source into ids and trees. */
export function resolveMenuSource(source: MenuSource<AsWritten>, catalog: Catalog): MenuSource {
  if (source.kind !== 'query') return source;
  const schema = catalog.schema(source.schema);
  const { qualification } = source;
  return {
    ...source,
    qualification:
      typeof qualification === 'string'
        ? parseQualification(qualification, { schema, anyCurrent: true, use: 'search' })
        : qualification,
    labelFields: source.labelFields.map((ref) => schema.field(ref).id),
    valueField: schema.field(source.valueField).id,
  };
}

const depthOf = (items: readonly MenuItem[]): number =>
  1 + items.reduce((deepest, item) => Math.max(deepest, item.kind === 'submenu' ? depthOf(item.items) : 0), 0);

export function checkMenuSource(source: MenuSource, catalog: Catalog): Message[] {
  const found: Message[] = [];
  if (source.kind === 'list' && depthOf(source.items) > limits.menuDepth) {
    found.push(error('pastLimit', `A menu has at most ${limits.menuDepth} levels.`));
  }
  if (source.kind === 'sql') collecting(found, () => parameterised(source.sql));
  if (source.kind === 'query') {
    const schema = catalog.schema(source.schema);
    for (const id of [...source.labelFields, source.valueField]) collecting(found, () => schema.field(id));
    found.push(...checkQualification(source.qualification, { schema, anyCurrent: true, use: 'search' }));
  }
  return found;
}
