import { requireAccess, searchFaults, type Principal } from '@redress/access';
import { compareValues, convertForField, formatValue, operandsOf, type Scope } from '@redress/language';
import {
  character,
  collecting,
  coreFields,
  limits,
  refuseOnError,
  type Field,
  type MenuSource,
  type Qualification,
  type ScalarValue,
  type Schema,
  type SortKey,
  type Value,
} from '@redress/model';
import { findDistinct, findEntries } from '@redress/store';
import { checkMenuSource } from '@redress/workflow';
import { isOrdered } from '../searches/matches.js';
import { cutAfter, itemsFrom, valueText, type Expansion } from './menu-items.js';
import type { Opening } from './opening.js';

type QuerySource = Extract<MenuSource, { kind: 'query' }>;

const scopeOf = (schema: Schema, { current }: Opening): Scope => ({ schema, current, anyCurrent: true, use: 'search' });

/** The menu's qualification, and a test of its value field. */
function narrowed(source: QuerySource, operator: '=' | '!=', value: ScalarValue | null): Qualification {
  const left = { kind: 'field', fieldId: source.valueField, source: 'entry' } as const;
  const test: Qualification = { kind: 'comparison', operator, left, right: { kind: 'value', value } };
  const { qualification: own } = source;
  return own ? { kind: 'and', terms: [...(own.kind === 'and' ? own.terms : [own]), test] } : test;
}

function testedFields(schema: Schema, { qualification }: QuerySource): Field[] {
  return [...operandsOf(qualification)].flatMap((operand) => {
    if (!('source' in operand) || operand.source === 'current') return [];
    return schema.find(operand.kind === 'field' ? operand.fieldId : coreFields.statusHistory) ?? [];
  });
}

const ownOrder = (schema: Schema): SortKey<Field>[] =>
  schema.definition.sort.flatMap(({ field: id, descending }) => {
    const field = schema.find(id);
    return field && isOrdered(field) ? { field, descending } : [];
  });

/** Words go as in a dictionary, and not by code point. Numbers and times go by size. */
function labelOrder(fields: readonly Field[], { environment: { locale } }: Opening) {
  const { compare } = new Intl.Collator(locale.language ?? 'en', { numeric: true });
  const at = (field: Field, a: Value | undefined, b: Value | undefined) => {
    if (!a || !b || !('value' in a && 'value' in b)) return Number(!a) - Number(!b);
    return a.type === 'character' || a.type === 'selection'
      ? compare(formatValue(a, field, locale), formatValue(b, field, locale))
      : compareValues(a, b);
  };
  return (a: Value[], b: Value[]) => fields.reduce((order, field, index) => order || at(field, a[index], b[index]), 0);
}

/** The items that come from what the caller may read. */
export async function expandQuery(source: QuerySource, opening: Opening): Promise<Expansion> {
  const { call, environment } = opening;
  const { principal, catalog, context } = call.caller;
  const schema = catalog.schema(source.schema);
  const viewer = requireAccess(principal, schema);
  refuseOnError(checkMenuSource(source, catalog));
  const labelFields = source.labelFields.map((id) => schema.field(id));
  const valueField = schema.field(source.valueField);
  const fields = [...labelFields, valueField];
  refuseOnError(searchFaults(viewer, [...fields, ...testedFields(schema, source)]));

  const most = Math.min(limits.pageSize, catalog.settings.maxEntriesPerList || Infinity);
  const sort = source.sortOnLabel ? labelFields.map((field) => ({ field, descending: false })) : ownOrder(schema);
  const matches = { scope: scopeOf(schema, opening), environment, viewer, qualification: narrowed(source, '!=', null) };
  const found = await findDistinct(call.work, context, { ...matches, fields, sort }, most + 1);

  const kept = found.slice(0, most);
  if (source.sortOnLabel) kept.sort(labelOrder(labelFields, opening));
  const rows = kept.map((row) => ({
    labels: labelFields.map((field, at) => formatValue(row[at] ?? null, field, environment.locale)),
    value: valueText(row.at(-1) ?? null, valueField, environment.locale),
  }));
  return { items: itemsFrom(rows), messages: found.length > most ? [cutAfter(most)] : [] };
}

/** Whether an entry gives the menu this value: one that `reader` may read, or any. `isSame` decides on spelling. */
export async function queryOffers(
  source: QuerySource,
  opening: Opening,
  text: string,
  isSame: (value: string) => boolean,
  reader: Principal | undefined,
): Promise<boolean> {
  const { call, environment } = opening;
  const schema = call.caller.catalog.schema(source.schema);
  const field = schema.field(source.valueField);
  refuseOnError(checkMenuSource(source, call.caller.catalog));
  const viewer = reader && requireAccess(reader, schema);
  if (viewer) refuseOnError(searchFaults(viewer, [field, ...testedFields(schema, source)]));
  const value = collecting([], () => convertForField(character(text), schema, field, environment.locale));
  if (!value || !('value' in value) || !isSame(valueText(value, field, environment.locale))) return false;

  const query = { scope: scopeOf(schema, opening), environment, viewer, qualification: narrowed(source, '=', value) };
  const found = await findEntries(call.work, call.caller.context, { ...query, fields: [], sort: [] }, { limit: 1 });
  return found.length > 0;
}
