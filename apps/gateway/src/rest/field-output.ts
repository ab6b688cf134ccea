import { isoText } from '@redress/language';
import {
  labelOf,
  type CharacterType,
  type Currency,
  type Display,
  type Field,
  type FieldType,
  type LayoutType,
  type SchemaDefinition,
} from '@redress/model';
import { constantOf, describedJson } from './form-output.js';

function datatypeOf(type: FieldType): string {
  if (type.kind === 'character') return 'CHAR';
  if (type.kind === 'selection') return 'ENUM';
  return constantOf(type.kind === 'layout' ? type.layout : type.kind);
}

const characterLimit = (type: CharacterType) => ({
  max_length: type.maxLength ?? 0,
  length_unit: type.lengthUnit === 'bytes' ? 'BYTE' : 'CHAR',
  char_menu: type.menu ?? '',
  menu_style: constantOf(type.menuStyle ?? 'append'),
  qbe_match: constantOf(type.queryMatch ?? 'anywhere'),
  pattern: type.pattern ?? '',
  full_text_options: type.fullText ? 'INDEXED' : 'NONE',
});

function layoutLimit({ table, column }: LayoutType) {
  if (table) return { source_form: table.schema, max_rows: table.maxRows ?? 0 };
  return column ? { parent: column.table, data_field: column.field, column_length: column.length ?? 0 } : null;
}

const currencies = (list: readonly Currency[] = []) =>
  list.map(({ code, precision }) => ({ currency_code: code, precision }));

/** The bounds of decimals and money are strings, which keep their digits. */
const range = ({ min, max }: { min?: number | string; max?: number | string }) => ({
  low_range: min ?? null,
  high_range: max ?? null,
});

function limitOf(type: FieldType): object | null {
  switch (type.kind) {
    case 'character':
      return characterLimit(type);
    case 'integer':
      return range(type);
    case 'real':
      return { ...range(type), precision: type.precision ?? null };
    case 'decimal':
      return { ...range(type), precision: type.precision ?? 2 };
    case 'currency':
      return {
        ...range(type),
        precision: type.precision ?? 2,
        allowable_currencies: currencies(type.allowed),
        functional_currencies: currencies(type.functional),
      };
    case 'selection':
      return { selection_values: type.choices.map(({ value, label }) => ({ id: value, name: label })) };
    case 'diary':
      return { full_text_options: type.fullText ? 'INDEXED' : 'NONE' };
    case 'attachment':
      return { max_size: type.maxBytes ?? 0 };
    case 'layout':
      return layoutLimit(type);
    case 'time':
    case 'date':
    case 'timeOfDay':
      return null;
  }
}

/** As a user would type it. */
function defaultOf(field: Field): string | null {
  if (field.default?.kind === 'keyword') return `$${field.default.keyword}$`;
  const value = field.default?.value;
  if (!value) return null;
  if (value.type === 'currency') return `${value.amount} ${value.code}`;
  return (value.type === 'selection' ? labelOf(field, value.value) : undefined) ?? isoText(value);
}

const displayJson = ({ label, hidden, bounds, properties }: Display) => ({
  LABEL: label ?? null,
  VISIBLE: !hidden,
  BBOX: bounds ?? null,
  ...Object.fromEntries(properties.map(({ id, value }) => [id, value])),
});

export function fieldJson(field: Field, { views }: SchemaDefinition) {
  const viewName = ({ viewId }: Display) => views.find(({ id }) => id === viewId)?.name ?? String(viewId);
  return {
    id: field.id,
    name: field.name,
    datatype: datatypeOf(field.type),
    field_option: field.option === 'displayOnly' ? 'DISPLAY' : constantOf(field.option),
    create_mode: `${constantOf(field.createMode)}_AT_CREATE`,
    // Remedy's audit copies fields to another form. Here a schema has its own history instead.
    audit: 'NONE',
    default_value: defaultOf(field),
    ...describedJson(field),
    field_mapping: { mapping_type: field.origin ? 'JOIN' : 'REGULAR' },
    limit: limitOf(field.type),
    display_properties: Object.fromEntries(field.displays.map((it) => [viewName(it), displayJson(it)])),
  };
}
