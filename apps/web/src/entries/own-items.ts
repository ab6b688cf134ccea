import { layoutFromJson, type Layout } from '@redress/forms';
import { messageNumbers, Refusal, type Schema, type Values } from '@redress/model';
import { calls } from '../server/calls.js';
import { identity } from '../session/session.js';
import { valuesToText } from './windows/stored-values.js';

const names = { defaults: 'defaults', view: 'own' } as const;
type Kind = keyof typeof names;

const addressOf = (kind: Kind, schema: string) => ({ kind, schema, name: names[kind] });

/** The content of the user's own defaults or view, if they have saved any. */
export async function fetchOwn(kind: Kind, schema: string): Promise<string | undefined> {
  const { login, guest } = identity().user;
  if (guest) return undefined;
  try {
    return (await calls.getSavedItem({ ...addressOf(kind, schema), owner: login })).item.content;
  } catch (thrown) {
    if (thrown instanceof Refusal && thrown.number === messageNumbers.noSuchSavedItem) return undefined;
    throw thrown;
  }
}

export const saveOwnDefaults = (schema: string, values: Values) =>
  calls.saveItem({ item: { ...addressOf('defaults', schema), content: valuesToText(values) } });

export const forgetOwnDefaults = (schema: string) => calls.deleteSavedItem(addressOf('defaults', schema));

export function ownLayoutIn(content: string | undefined, schema: Schema): Layout | undefined {
  try {
    return content === undefined ? undefined : layoutFromJson(JSON.parse(content), schema);
  } catch {
    return undefined;
  }
}
