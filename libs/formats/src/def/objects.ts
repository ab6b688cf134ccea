import { newKeptObject, quote, type Bundled, type BundledObject, type Location, type Named } from '@redress/model';
import { readActiveLink } from './active-links.js';
import { readAdminExtension } from './admin-extensions.js';
import { Attributes } from './attributes.js';
import type { Block } from './blocks.js';
import { readCalendar } from './calendars.js';
import { containerTypes, objectKinds } from './codes.js';
import { attributesOf, type Dialect } from './continuation.js';
import { readDistributedMapping, readPeer } from './distribution.js';
import { readEscalation } from './escalations.js';
import { ifRepresentable, within } from './faults.js';
import { readFilter } from './filters.js';
import { readGuide } from './guides.js';
import { readMenu } from './menus.js';
import { layerOf, resolvedName, type Layered } from './overlays.js';
import { readSchema } from './schemas.js';
import { objectSourceOf } from './source.js';
import { readTranslation } from './translations.js';

export type ReadObject = BundledObject<Bundled>;

const firstPlainVersion = 4;

const pluralNames = new Map([
  ['vui', 'separate views'],
  ['schema data', 'entries in a definition file'],
]);

export function readObject(block: Block, setting: Omit<Dialect, 'ampersands'>, file: string): Layered {
  const version = Number(block.lines.find(({ label }) => label === 'export-version')?.value ?? 0);
  const dialect: Dialect = { ...setting, ampersands: version < firstPlainVersion };
  const name = nameOf(block, dialect);
  const layer = layerOf(block, dialect);
  const location: Location = { file, line: block.opening.number };
  const omissions: string[] = [];

  const kept = (reason: string): ReadObject => {
    const body = newKeptObject(block.kind, name, objectSourceOf(block, dialect));
    return { kind: 'kept', body, location, omissions: [reason] };
  };
  const withoutEffect = (things: string) => kept(`${capitalised(things)} have no effect here.`);
  const named = (definition: Named): ReadObject => ({ ...definition, location, omissions });

  const container = (attributes: Attributes): ReadObject => {
    const type = attributes.knownCode('type', containerTypes);
    if (type !== 'filter' && type !== 'activeLink') return withoutEffect(type ? `${type}s` : 'containers of this type');
    return named({ kind: 'guide', body: readGuide(attributes, type, omissions) });
  };

  /** `lead` starts the sentence about what the model cannot hold. */
  const reading = (lead: string, read: (attributes: Attributes) => ReadObject): ReadObject =>
    ifRepresentable(
      () => read(new Attributes(block, dialect)),
      (what) => kept(`${lead} ${what}, which is not supported.`),
    );

  const object = within(block.kind, name, () => {
    switch (block.kind) {
      case objectKinds.schema:
        // It holds only what was changed, and no entries of its own.
        if (layer === 'overlay' && resolvedName(name) !== name)
          return kept(`It is an overlay, whose changes to schema ${quote(resolvedName(name))} have no effect here.`);
        return reading('It has', (it) => ({ kind: 'schema', ...readSchema(it, omissions), location, omissions }));
      case objectKinds.guide:
        return reading('It has', container);
      case objectKinds.filter:
        return reading('Its condition holds', (it) => named({ kind: 'filter', body: readFilter(it, omissions) }));
      case objectKinds.escalation:
        return reading('Its condition holds', (it) =>
          named({ kind: 'escalation', body: readEscalation(it, omissions) }),
        );
      case objectKinds.activeLink:
        return reading('Its condition holds', (it) =>
          named({ kind: 'activeLink', body: readActiveLink(it, omissions) }),
        );
      case objectKinds.menu:
        return reading('It has', (it) => named({ kind: 'menu', body: readMenu(it) }));
      case objectKinds.adminExtension:
        return reading('It has', (it) => named({ kind: 'adminExtension', body: readAdminExtension(it) }));
      case objectKinds.calendar:
        return reading('It has', (it) => named({ kind: 'calendar', body: readCalendar(it) }));
      case objectKinds.peer:
        return reading('It has', (it) => named({ kind: 'peer', body: readPeer(it) }));
      case objectKinds.mapping:
        return reading('It has', (it) => named({ kind: 'mapping', body: readDistributedMapping(it) }));
      case objectKinds.translation:
        return reading('It has', (it) => named({ kind: 'translation', body: readTranslation(it) }));
      default:
        return withoutEffect(pluralNames.get(block.kind) ?? `${block.kind}s`);
    }
  });
  return { object, kind: block.kind, name, layer };
}

function nameOf(block: Block, dialect: Dialect): string {
  const labelled = (wanted: string): Block['lines'] => block.lines.filter(({ label }) => label === wanted);
  const lines = [...labelled('name'), ...labelled('schema-name')].slice(0, 1);
  return attributesOf({ ...block, lines }, dialect)[0]?.value ?? '';
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
