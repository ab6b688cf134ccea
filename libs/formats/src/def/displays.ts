import type { Display, DisplayProperty, Point, View } from '@redress/model';
import type { Attributes } from './attributes.js';
import { displayProperties } from './codes.js';
import type { Attribute } from './continuation.js';
import { ifRepresentable } from './faults.js';
import { counts, integerIn } from './numbers.js';
import { unpack, type Tokens } from './tokens.js';
import { readPropertyValue } from './values.js';

export function readView(attributes: Attributes, omissions: string[]): View {
  const id = integerIn(attributes.required('id'));
  const label = attributes.text('label');
  const properties = attributes.takeIf('display-prop', (attribute) =>
    unpackLayout(attribute, readProperties, `view ${id}`, omissions),
  );
  return {
    id,
    name: attributes.text('name') || label || `View ${id}`,
    label,
    properties: properties ?? [],
    retained: attributes.retained(),
  };
}

export function readDisplays(attributes: Attributes, owner: string, omissions: string[]): Display[] {
  return attributes.peekAll('display-instance').flatMap((attribute) => {
    const display = unpackLayout(attribute, readDisplay, owner, omissions);
    if (!display) return [];
    attributes.markTaken(attribute);
    return display;
  });
}

/** A property of an unknown type has an unknown length, so its whole list stays packed. */
const unpackLayout = <T>(
  attribute: Attribute,
  read: (tokens: Tokens) => T,
  owner: string,
  omissions: string[],
): T | undefined =>
  ifRepresentable(
    () => unpack(attribute, read),
    (what) => {
      omissions.push(`A layout of ${owner} is not used, because it holds ${what}.`);
      return undefined;
    },
  );

const readProperties = (tokens: Tokens): DisplayProperty[] =>
  tokens.list(() => {
    const id = tokens.integer();
    const dataType = tokens.integer(counts);
    return { id, dataType, value: readPropertyValue(tokens, dataType) };
  });

function readDisplay(tokens: Tokens): Display {
  const viewId = tokens.integer();
  const { properties, ...named } = readFieldChanges(tokens);
  const box = properties.find(({ id, value }) => id === displayProperties.of.bounds && isBox(value));
  const bounds = box && isBox(box.value) ? { bounds: box.value } : {};
  return { viewId, ...named, ...bounds, properties: properties.filter((property) => property !== box) };
}

/** A list of properties, with the label and the visibility taken out. */
export function readFieldChanges(tokens: Tokens): Pick<Display, 'label' | 'hidden' | 'properties'> {
  const named: { label?: string; hidden?: boolean } = {};
  const properties = readProperties(tokens).filter(({ id, value }) => {
    const name = displayProperties.nameOf(id);
    if (name === 'label' && typeof value === 'string') named.label = value;
    else if (name === 'visible' && (value === 0 || value === 1)) named.hidden = value === 0;
    else return true;
    return false;
  });
  return { ...named, properties };
}

const isBox = (value: DisplayProperty['value']): value is readonly Point[] =>
  Array.isArray(value) && (value.length === 1 || value.length === 2);
