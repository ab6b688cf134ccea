import { layoutKinds, type CharacterType, type Choice, type Currency, type FieldType } from '@redress/model';
import type { Attributes } from './attributes.js';
import * as codes from './codes.js';
import type { Attribute } from './continuation.js';
import { Fault, Unrepresentable } from './faults.js';
import { anyInteger, counts, decimalIn, integerIn, realIn } from './numbers.js';
import { readColumn, readTable } from './tables.js';
import { unpack } from './tokens.js';
import { keywordNumberIn } from './values.js';

export function readFieldType(attributes: Attributes, omissions: string[]): FieldType {
  const code = integerIn(attributes.required('datatype'), counts);
  const kind = codes.dataTypes.nameOf(code);
  switch (kind) {
    case 'integer':
      return { kind, ...readRange(attributes, integerIn) };
    case 'real':
      return { kind, ...readRange(attributes, realIn), ...readPrecision(attributes) };
    case 'decimal':
      return { kind, ...readRange(attributes, decimalIn), ...readPrecision(attributes) };
    case 'character':
      return readCharacterType(attributes);
    case 'diary':
      return { kind, ...readFullText(attributes) };
    case 'selection':
      return { kind, choices: readChoices(attributes) };
    case 'attachment': {
      const maxBytes = attributes.integer('maxsize', { ...anyInteger, min: 0 });
      return maxBytes ? { kind, maxBytes } : { kind };
    }
    case 'time':
    case 'date':
    case 'timeOfDay':
      return { kind };
    case 'currency': {
      const [allowed, functional] = [
        readCurrencies(attributes, 'allow-codes'),
        readCurrencies(attributes, 'func-codes'),
      ];
      const limits = { ...readRange(attributes, decimalIn), ...readPrecision(attributes) };
      return { kind, ...limits, ...(allowed.length > 0 && { allowed }), ...(functional.length > 0 && { functional }) };
    }
    case 'table':
      return { kind: 'layout', layout: kind, ...readTable(attributes, omissions) };
    case 'column':
      return { kind: 'layout', layout: kind, ...readColumn(attributes) };
    default: {
      const layout = layoutKinds.find((candidate) => candidate === kind);
      if (!layout) throw new Unrepresentable(`a field of data type ${code}`);
      return { kind: 'layout', layout };
    }
  }
}

function readRange<T>(attributes: Attributes, read: (attribute: Attribute) => T): { min?: T; max?: T } {
  const low = attributes.take('range-low');
  const high = attributes.take('range-high');
  return { ...(low && { min: read(low) }), ...(high && { max: read(high) }) };
}

function readCurrencies(attributes: Attributes, label: string): Currency[] {
  const attribute = attributes.take(label);
  if (!attribute) return [];
  return unpack(attribute, (tokens) => tokens.list(() => ({ code: tokens.next(), precision: tokens.integer(counts) })));
}

/** -1 means none. */
function readPrecision(attributes: Attributes): { precision?: number } {
  const precision = attributes.integer('precision', { ...counts, min: -1 }) ?? -1;
  return precision < 0 ? {} : { precision };
}

/** The mask is retained if it holds options besides the index itself. */
function readFullText(attributes: Attributes): { fullText?: true } {
  const attribute = attributes.peek('fulltext-optns');
  if (!attribute) return {};
  const mask = integerIn(attribute, counts);
  if (mask <= codes.fullTextBit) attributes.markTaken(attribute);
  return mask & codes.fullTextBit ? { fullText: true } : {};
}

function readCharacterType(attributes: Attributes): CharacterType {
  const maxLength = attributes.integer('maxlength', counts);
  const unit = attributes.knownCode('length-units', codes.lengthUnits);
  // On a single-byte server a byte was a character, and its text must still fit once it is UTF-8.
  const countsBytes = attributes.dialect.exported.multiByte && unit !== 'characters';
  const pattern = attributes.text('pattern');
  const menu = attributes.text('char-menu');
  const menuStyle = attributes.knownCode('menu-style', codes.menuStyles);
  const queryMatch = attributes.knownCode('qbe-match-op', codes.queryMatches);
  return {
    kind: 'character',
    ...(maxLength ? { maxLength, ...(countsBytes && { lengthUnit: 'bytes' }) } : {}),
    ...(pattern && { pattern: patternOf(pattern) }),
    ...(menu && { menu }),
    ...(menuStyle && { menuStyle }),
    ...(queryMatch && { queryMatch }),
    ...readFullText(attributes),
  };
}

function patternOf(text: string): string {
  const number = keywordNumberIn(text);
  if (number === undefined) return text;
  const keyword = codes.patternKeywords.nameOf(number);
  if (!keyword) throw new Unrepresentable(`a field whose pattern is keyword ${number}`);
  return keyword;
}

function readChoices(attributes: Attributes): Choice[] {
  const counted = attributes.takeAll('enum-value').map(({ value: label }, value) => ({ value, label }));
  const numbered = attributes
    .takeAll('enum-value-num')
    .map((attribute) => unpack(attribute, (tokens) => ({ value: tokens.integer(), label: tokens.rest() })));

  if (counted.length > 0 && numbered.length > 0) {
    throw new Fault(attributes.line, 'The field has both enum-value and enum-value-num lines.');
  }
  if (counted.length + numbered.length > 0) return counted.concat(numbered);
  if (attributes.peek('enum-qry-schema')) throw new Unrepresentable('a field whose choices come from a search');
  throw attributes.lacks('enum-value');
}
