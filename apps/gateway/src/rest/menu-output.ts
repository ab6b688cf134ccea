import { operandsOf, peerScope, printQualification } from '@redress/language';
import { coreFields, noSchema, Schema, type Field, type Menu, type MenuItem, type MenuSource } from '@redress/model';
import { describedJson } from './form-output.js';

const menuTypes = { list: 'List', query: 'Search', peerQuery: 'Search', file: 'File', sql: 'Sql' } as const;
const refreshCodes = { connect: 1, open: 2, interval: 3 } as const;

export const itemJson = (item: MenuItem): object =>
  item.kind === 'value'
    ? { type: 'Value', label: item.label, value: item.value }
    : { type: 'SubMenu', label: item.label, content: item.items.map(itemJson) };

const distinctOrNull = <Item>(items: readonly Item[]) => (items.length > 0 ? [...new Set(items)] : null);

/** What a client can give values for when it expands the menu. */
function inputsOf(source: MenuSource) {
  const operands = [...operandsOf('schema' in source ? source.qualification : undefined)];
  const fields = operands.flatMap((it) => {
    if (!('source' in it) || it.source !== 'current') return [];
    return it.kind === 'field' ? it.fieldId : coreFields.statusHistory;
  });
  return {
    qualification_current_fields: distinctOrNull(fields),
    qualification_keywords: distinctOrNull(operands.flatMap((it) => (it.kind === 'keyword' ? it.keyword : []))),
  };
}

function sourceJson(source: MenuSource): object {
  switch (source.kind) {
    case 'list':
      return { items: source.items.map(itemJson) };
    case 'query':
      return { form_name: source.schema, label_fields: source.labelFields, value_field: source.valueField };
    case 'peerQuery': {
      const { server, schema, labelFields, valueField } = source;
      return { server_name: server, form_name: schema, label_fields: labelFields, value_field: valueField };
    }
    case 'file':
      return { file_name: source.file, file_location: source.location };
    case 'sql':
      return { sql_command: source.sql, label_columns: source.labelColumns, value_column: source.valueColumn };
  }
}

/** `searched` are the fields of a query menu's schema, whose names its qualification is written with. */
export function menuJson(menu: Menu, searched: readonly Field[]) {
  const { source } = menu;
  const scope = { schema: new Schema(0, noSchema.definition, searched), anyCurrent: true, use: 'search' } as const;
  // Clients look for these two in either place.
  const kind = { menu_type: menuTypes[source.kind], refresh_code: refreshCodes[menu.refresh] };
  return {
    name: menu.name,
    ...kind,
    qualification_string:
      'schema' in source
        ? printQualification(source.qualification, source.kind === 'query' ? scope : peerScope())
        : null,
    menu_information: { ...kind, ...inputsOf(source), ...sourceJson(source) },
    ...describedJson(menu),
  };
}
