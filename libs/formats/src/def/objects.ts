import type { BundledObject, Location } from '@redress/model';
import { Attributes } from './attributes.js';
import type { Block } from './blocks.js';
import { attributesOf, type Dialect } from './continuation.js';
import type { Encoding } from './encodings.js';
import { ifRepresentable, within } from './faults.js';
import { readFilter } from './filters.js';
import { readRegularSchema, readSchemaType } from './schemas.js';

const firstPlainVersion = 4;

const pluralNames = new Map([
  ['char menu', 'menus'],
  ['admin ext', 'admin extensions'],
  ['vui', 'separate views'],
  ['schema data', 'entries in a definition file'],
]);

export function readObject(block: Block, encoding: Encoding, file: string): BundledObject {
  const version = Number(block.lines.find(({ label }) => label === 'export-version')?.value ?? 0);
  const dialect: Dialect = { ...encoding, ampersands: version < firstPlainVersion };
  const name = nameOf(block, dialect);
  const location: Location = { file, line: block.opening.number };
  const omissions: string[] = [];

  const unsupported = (reason: string): BundledObject => {
    return { kind: 'unsupported', objectKind: block.kind, name, reason, location, omissions: [] };
  };
  const notYet = (things: string): BundledObject => unsupported(`${capitalised(things)} are not imported yet.`);

  const schema = (): BundledObject => {
    const attributes = new Attributes(block, dialect);
    const type = readSchemaType(attributes);
    if (type !== 'regular') return notYet(`${type} schemas`);
    return { kind: 'schema', ...readRegularSchema(attributes, omissions), location, omissions };
  };
  const filter = (): BundledObject => {
    return { kind: 'filter', filter: readFilter(new Attributes(block, dialect), omissions), location, omissions };
  };

  return within(block.kind, name, () => {
    switch (block.kind) {
      case 'schema':
        return ifRepresentable(schema, (what) => unsupported(`It has ${what}, which is not supported.`));
      case 'filter':
        return ifRepresentable(filter, (what) => unsupported(`Its condition holds ${what}, which is not supported.`));
      default:
        return notYet(pluralNames.get(block.kind) ?? `${block.kind}s`);
    }
  });
}

/** Decodes nothing else, since an object that is not imported can be most of the file. */
function nameOf(block: Block, dialect: Dialect): string {
  const labelled = (wanted: string): Block['lines'] => block.lines.filter(({ label }) => label === wanted);
  const lines = [...labelled('name'), ...labelled('schema-name')].slice(0, 1);
  return attributesOf({ ...block, lines }, dialect)[0]?.value ?? '';
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
