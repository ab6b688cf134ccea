import type { BundledObject, Location, Named } from '@redress/model';
import { readActiveLink } from './active-links.js';
import { readAdminExtension } from './admin-extensions.js';
import { Attributes } from './attributes.js';
import type { Block } from './blocks.js';
import { containerTypes } from './codes.js';
import { attributesOf, type Dialect } from './continuation.js';
import type { Encoding } from './encodings.js';
import { readEscalation } from './escalations.js';
import { ifRepresentable, within } from './faults.js';
import { readFilter } from './filters.js';
import { readGuide } from './guides.js';
import { readMenu } from './menus.js';
import { readRegularSchema, readSchemaType } from './schemas.js';

const firstPlainVersion = 4;

const pluralNames = new Map([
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

  const named = (definition: Named): BundledObject => ({ ...definition, location, omissions });

  const schema = (attributes: Attributes): BundledObject => {
    const type = readSchemaType(attributes);
    if (type !== 'regular') return notYet(`${type} schemas`);
    return { kind: 'schema', ...readRegularSchema(attributes, omissions), location, omissions };
  };
  const container = (attributes: Attributes): BundledObject => {
    const type = attributes.knownCode('type', containerTypes);
    if (type !== 'filter' && type !== 'activeLink') return notYet(type ? `${type}s` : 'containers of this type');
    return named({ kind: 'guide', body: readGuide(attributes, type, omissions) });
  };

  /** `lead` starts the sentence about what the model cannot hold. */
  const reading = (lead: string, read: (attributes: Attributes) => BundledObject): BundledObject =>
    ifRepresentable(
      () => read(new Attributes(block, dialect)),
      (what) => unsupported(`${lead} ${what}, which is not supported.`),
    );

  return within(block.kind, name, () => {
    switch (block.kind) {
      case 'schema':
        return reading('It has', schema);
      case 'container':
        return reading('It has', container);
      case 'filter':
        return reading('Its condition holds', (it) => named({ kind: 'filter', body: readFilter(it, omissions) }));
      case 'escalation':
        return reading('Its condition holds', (it) =>
          named({ kind: 'escalation', body: readEscalation(it, omissions) }),
        );
      case 'active link':
        return reading('Its condition holds', (it) =>
          named({ kind: 'activeLink', body: readActiveLink(it, omissions) }),
        );
      case 'char menu':
        return reading('It has', (it) => named({ kind: 'menu', body: readMenu(it) }));
      case 'admin ext':
        return reading('It has', (it) => named({ kind: 'adminExtension', body: readAdminExtension(it) }));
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
