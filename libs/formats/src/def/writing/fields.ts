import {
  coreFields,
  keywordNumbers,
  type CharacterType,
  type Choice,
  type Currency,
  type Field,
  type FieldDefault,
  type FieldType,
  type LayoutType,
  type SchemaShape,
} from '@redress/model';
import * as codes from '../codes.js';
import { defaultTypeOf } from '../fields.js';
import { thisServer } from '../servers.js';
import { keywordNumberIn } from '../values.js';
import { BlockWriter } from './block-writer.js';
import { packDisplay } from './displays.js';
import { list, packConstant, scalarText, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

const dataTypeOf = (type: FieldType): number => codes.dataTypes.of[type.kind === 'layout' ? type.layout : type.kind];

/** What it takes to draw a field. */
export const fieldViewBlock = ({ id, name, type, displays }: Field): BlockWriter =>
  new BlockWriter([])
    .set('id', id)
    .set('name', name)
    .set('datatype', dataTypeOf(type))
    .addAll('display-instance', displays.map(packDisplay));

export const fieldText = (field: Field, shape: SchemaShape): string => fieldBlock(field, shape).between('field {', '}');

export function fieldBlock(field: Field, shape: SchemaShape): BlockWriter {
  const { id, type, option, origin } = field;
  const isJoinId = shape.kind === 'join' && id === coreFields.entryId;
  const isStored = type.kind !== 'layout' && option !== 'displayOnly';
  const block = new BlockWriter(field.retained)
    .set('id', id)
    .set('name', field.name)
    .set('datatype', dataTypeOf(type))
    .keep('fieldtype', codes.fieldMappings.of[origin || isJoinId ? 'join' : isStored ? 'regular' : 'none']);
  if (origin) block.set('mapschema', codes.joinMembers.of[origin.member]).set('mapfield', origin.fieldId);
  else if (isJoinId) block.keep('mapschema', codes.joinMembers.of.primary).keep('mapfield', id);

  block
    .set('create-mode', codes.createModes.of[field.createMode])
    .set('option', codes.fieldOptions.of[option])
    .stamp(field);
  writeLimits(block, type);
  writeDefault(block, field);
  return block
    .addAll(
      'permission',
      field.permissions.map(({ group, access }) => `${group}\\${codes.fieldAccess.of[access]}`),
    )
    .addAll('display-instance', field.displays.map(packDisplay))
    .keep('display-instance')
    .notes(field);
}

function writeLimits(block: BlockWriter, type: FieldType): BlockWriter {
  switch (type.kind) {
    case 'integer':
      return block.set('range-low', type.min).set('range-high', type.max);
    case 'real':
    case 'decimal':
    case 'currency':
      block.set('range-low', type.min).set('range-high', type.max).set('precision', type.precision);
      if (type.kind !== 'currency') return block;
      return block.set('func-codes', packCurrencies(type.functional)).set('allow-codes', packCurrencies(type.allowed));
    case 'character':
      return writeFullText(writeCharacterLimits(block, type), type.fullText);
    case 'diary':
      return writeFullText(block, type.fullText);
    case 'selection':
      return writeChoices(block, type.choices);
    case 'attachment':
      return block.set('maxsize', type.maxBytes ?? 0).keep('attachtype', 1);
    case 'layout':
      return writeLayout(block, type);
    case 'time':
    case 'date':
    case 'timeOfDay':
      return block;
  }
}

const packCurrencies = (currencies: readonly Currency[] = []): string =>
  currencies.length > 0 ? list(currencies, ({ code, precision }) => tokens(code, precision)) : '';

function writeCharacterLimits(block: BlockWriter, type: CharacterType): BlockWriter {
  const { maxLength = 0, lengthUnit = 'characters', menuStyle, queryMatch, pattern } = type;
  const keyword = Object.entries(codes.patternKeywords.of).find(([name]) => name === pattern)?.[1];
  return block
    .set('length-units', maxLength > 0 ? codes.lengthUnits.of[lengthUnit] : undefined)
    .set('maxlength', maxLength)
    .keep('clob-store-opt')
    .set('menu-style', menuStyle && codes.menuStyles.of[menuStyle])
    .set('qbe-match-op', queryMatch && codes.queryMatches.of[queryMatch])
    .set('char-menu', type.menu)
    .set('pattern', keyword ? `$-${keyword}$` : pattern);
}

function writeFullText(block: BlockWriter, fullText = false): BlockWriter {
  const otherOptions = Number(block.take('fulltext-optns')[0] ?? 0) & ~codes.fullTextBit;
  return block.set('fulltext-optns', otherOptions | (fullText ? codes.fullTextBit : 0));
}

const writeChoices = (block: BlockWriter, choices: readonly Choice[]): BlockWriter =>
  choices.every(({ value }, at) => value === at)
    ? block.addAll(
        'enum-value',
        choices.map(({ label }) => label),
      )
    : block.addAll(
        'enum-value-num',
        choices.map(({ value, label }) => tokens(value) + label),
      );

function writeLayout(block: BlockWriter, { table, column }: LayoutType): BlockWriter {
  if (table) {
    block
      .keep('tablefield-numcols')
      .set('tablefield-query', packQualification(table.qualification, 'search'))
      .set('tablefield-maxret', table.maxRows ?? 0)
      .set('tablefield-schema', table.schema)
      .set('tablefield-server', thisServer);
  }
  if (column) {
    block
      .set('colfield-parent', column.table)
      .set('colfield-datafield', column.field)
      .set('colfield-datasrc', 0)
      .set('colfield-collength', column.length ?? 0);
  }
  return block;
}

function writeDefault(block: BlockWriter, field: Field): BlockWriter {
  const preset = field.default;
  if (!preset || (preset.kind === 'value' && preset.value === null)) return block.keep('default');
  block.take('default');
  const text = plainDefault(preset, field);
  return text ? block.set('default', text) : block.set('redress-default', packConstant(preset));
}

/** Nothing, if the text would be read as another value. */
function plainDefault(preset: FieldDefault, { id, type }: Field): string | undefined {
  const [valueType, hasKeywords] = [defaultTypeOf(type), id !== coreFields.entryId];
  if (preset.kind === 'keyword') return valueType && hasKeywords ? `$-${keywordNumbers[preset.keyword]}$` : undefined;
  if (preset.value?.type === 'currency') return packConstant(preset);
  if (!preset.value || preset.value.type !== valueType) return undefined;
  const text = scalarText(preset.value);
  return hasKeywords && keywordNumberIn(text) !== undefined ? undefined : text;
}
