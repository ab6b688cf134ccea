import { checkQualification, parseQualification, peerScope, resolveText } from '@redress/language';
import {
  collecting,
  error,
  isPassword,
  isStored,
  limits,
  noSchema,
  quote,
  valueTypeOf,
  type AsWritten,
  type Catalog,
  type MenuItem,
  type MenuSource,
  type Message,
  type Schema,
} from '@redress/model';
import { parameterised } from './commands/sql-statement.js';

type Source<Kind> = Extract<MenuSource, { kind: Kind }>;

/** Turns the names and text in a menu's source into ids and trees. */
export function resolveMenuSource(source: MenuSource<AsWritten>, catalog: Catalog): MenuSource {
  if (source.kind === 'sql') return { ...source, sql: resolveText(source.sql, noSchema) };
  if (source.kind === 'peerQuery') {
    const { qualification: given } = source;
    return { ...source, qualification: typeof given === 'string' ? parseQualification(given, peerScope()) : given };
  }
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

export function checkMenuSource(source: MenuSource, catalog: Catalog): Message[] {
  switch (source.kind) {
    case 'list':
      return itemFaults(source.items, []);
    case 'query':
      return queryFaults(source, catalog.schema(source.schema));
    case 'peerQuery':
      return peerQueryFaults(source);
    case 'file':
      return source.file.trim() === '' ? [error('badDefinition', 'A file menu needs a file.')] : [];
    case 'sql':
      return sqlFaults(source);
  }
}

const tooDeep = () => error('pastLimit', `A menu has at most ${limits.menuDepth} levels.`);

/** The first fault only, since a long list may have the same one throughout. */
function itemFaults(items: readonly MenuItem[], path: readonly string[]): Message[] {
  if (path.length >= limits.menuDepth) return [tooDeep()];
  for (const [index, item] of items.entries()) {
    if (item.label.trim() === '') {
      const place = path.length > 0 ? ` of the submenu ${quote(path.join(' > '))}` : '';
      return [error('badDefinition', `Item ${index + 1}${place} has no label.`)];
    }
    const faults = item.kind === 'submenu' ? itemFaults(item.items, [...path, item.label]) : [];
    if (faults.length > 0) return faults;
  }
  return [];
}

function levelFaults(labels: readonly unknown[], noun: string): Message[] {
  if (labels.length === 0) return [error('badDefinition', `A menu needs a ${noun} for its labels.`)];
  return labels.length > limits.menuDepth ? [tooDeep()] : [];
}

function queryFaults({ labelFields, valueField, qualification }: Source<'query'>, schema: Schema): Message[] {
  const faults = levelFaults(labelFields, 'field');
  for (const id of new Set([...labelFields, valueField])) {
    const field = collecting(faults, () => schema.field(id));
    if (!field) continue;
    const type = valueTypeOf(field);
    const about = (text: string) => [`The ${schema.mention(field)} ${text}.`, schema.subject(field)] as const;

    if (isPassword(field))
      faults.push(error('passwordInQualification', ...about('is a password, which no menu shows')));
    else if (!isStored(field) || type === 'diary' || type === 'statusHistory')
      faults.push(error('badDefinition', ...about('holds no single stored value for a menu to show')));
  }
  return [...faults, ...checkQualification(qualification, { schema, anyCurrent: true, use: 'search' })];
}

function peerQueryFaults({ server, schema, labelFields, valueField, qualification }: Source<'peerQuery'>): Message[] {
  const faults = levelFaults(labelFields, 'field');
  if ([server, schema, valueField, ...labelFields].some((name) => String(name).trim() === ''))
    faults.push(error('badDefinition', 'A menu from a peer needs the names of the server, its schema and the fields.'));
  return [...faults, ...checkQualification(qualification, peerScope())];
}

function sqlFaults({ sql, labelColumns, valueColumn }: Source<'sql'>): Message[] {
  const faults = levelFaults(labelColumns, 'column');
  if (sql.trim() === '') faults.push(error('badDefinition', 'An SQL menu needs a statement.'));
  if (Math.min(valueColumn, ...labelColumns.slice(0, limits.menuDepth)) < 1)
    faults.push(error('badDefinition', 'The columns of an SQL menu count from 1.'));
  collecting(faults, () => parameterised(sql));
  return faults;
}
