import type { Item, ItemKind, SchemaForm } from '@redress/model';
import { Option, type Command } from 'commander';

/** A flag for each kind, with what it chooses. */
export type ItemFlags<Kind> = readonly (readonly [kind: Kind, flag: string, what: string])[];

export const wholeKinds: ItemFlags<ItemKind> = [
  ['schema', 'schema', 'a schema'],
  ['filter', 'filter', 'a filter'],
  ['escalation', 'escalation', 'an escalation'],
  ['activeLink', 'active-link', 'an active link'],
  ['guide', 'guide', 'a guide'],
  ['menu', 'menu', 'a menu'],
  ['calendar', 'calendar', 'a calendar'],
  ['adminExtension', 'extension', 'an admin extension'],
  ['peer', 'peer', 'a peer'],
  ['mapping', 'mapping', 'a distributed mapping'],
  ['translation', 'translation', 'a translation of events'],
  ['kept', 'kept', 'an unsupported object, such as "container: Orders"'],
];

export const schemaForms: ItemFlags<SchemaForm> = [
  ['schemaDefinition', 'schema-definition', 'a schema without its views'],
  ['schemaView', 'schema-view', 'one view of a schema'],
  ['mailTemplate', 'mail-template', "a schema's form for submitting by mail"],
];

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** Returns what gives the chosen items, once the arguments have been read. */
export function addItemOptions<Kind>(command: Command, flags: ItemFlags<Kind>): () => Item<Kind>[] {
  const items: Item<Kind>[] = [];
  for (const [kind, flag, what] of flags) {
    const option = new Option(`--${flag} <name>`, what).helpGroup('Only some objects (each can be repeated):');
    command.addOption(option.argParser((name) => items.push({ kind, name })));
  }
  return () => items;
}
