import type { Principal } from '@redress/access';
import {
  error,
  isPassword,
  quote,
  textIn,
  type Field,
  type MenuSource,
  type Message,
  type Schema,
} from '@redress/model';
import type { ChangeEnvironment } from '@redress/workflow';
import { sameTextAs, someValue } from './menu-items.js';
import { withoutReason, type Opening } from './opening.js';
import { peerOffers } from './peer-menus.js';
import { queryOffers } from './query-menus.js';
import { sqlOffers } from './sql-menus.js';

const menuOf = ({ type }: Field) =>
  type.kind === 'character' && type.pattern === '$MENU$' ? (type.menu ?? '') : undefined;

const schemasWithPatterns = new WeakMap<Schema, boolean>();

export function hasMenuPatterns(schema: Schema): boolean {
  let has = schemasWithPatterns.get(schema);
  if (has === undefined) {
    has = schema.storedFields.some((field) => menuOf(field) !== undefined);
    schemasWithPatterns.set(schema, has);
  }
  return has;
}

/** A fault for each `$MENU$` field that a change gives a value which its menu does not offer. */
export async function menuPatternFaults(
  call: Opening['call'],
  environment: ChangeEnvironment,
  mayQuote: (field: Field) => boolean,
): Promise<Message[]> {
  const { change } = environment;
  const { schema } = change;
  const opening = { call, current: schema, environment };
  const faults: Message[] = [];

  for (const field of change.changedFields()) {
    const name = menuOf(field);
    const text = textIn(change.value(field.id));
    if (name === undefined || !text) continue;

    const menu = call.caller.catalog.named('menu').find(name);
    if (!menu) {
      const lack = name ? `the menu ${quote(name)} does not exist` : 'it has none';
      const fault = `The ${schema.mention(field)} takes only values of its menu, but ${lack}.`;
      faults.push(error('noSuchMenu', fault, schema.subject(field)));
      continue;
    }
    // With every right, the answer to a guess would tell the caller of entries that are hidden from them.
    const byDefinition =
      change.setBy(field.id) !== undefined || (field.default && text === textIn(environment.defaultOf(field)));
    const reader = byDefinition ? undefined : call.caller.principal;
    const isOffered = await offers(menu.source, opening, text, reader).catch((thrown: unknown) => {
      throw withoutReason(thrown, name, opening);
    });
    if (isOffered) continue;
    const shown = !isPassword(field) && mayQuote(field) ? text : undefined;
    const fault = `The value ${shown ? `${quote(shown)} ` : ''}for ${schema.mention(field)} is not in its menu ${quote(name)}.`;
    faults.push(error('outsideLimits', fault, schema.subject(field, shown)));
  }
  return faults;
}

async function offers(source: MenuSource, opening: Opening, text: string, reader?: Principal): Promise<boolean> {
  const isSame = sameTextAs(text, opening.environment);
  switch (source.kind) {
    case 'list':
      return someValue(source.items, isSame);
    case 'query':
      return queryOffers(source, opening, text, isSame, reader);
    case 'peerQuery':
      return peerOffers(source, opening, text);
    case 'file':
      return someValue((await opening.call.outside.menuFiles.read(source)).items, isSame);
    case 'sql':
      await opening.call.work.confirm();
      return sqlOffers(source, opening, text, isSame);
  }
}
