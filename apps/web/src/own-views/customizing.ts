import { filterLayout, layoutFromJson, layoutOf, layoutToJson, type Layout } from '@redress/forms';
import { type SavedItem, type Schema } from '@redress/model';
import { calls } from '../server/calls.js';
import { fetchSchema } from '../server/definitions.js';

export const addressIn = (schema: string) => ({ kind: 'view', name: 'own', schema }) as const;
export const contentOf = (layout: Layout) => JSON.stringify(layoutToJson(layout));

/** The server takes any text as an item's content. */
function parsed(content: string): unknown {
  try {
    return JSON.parse(content);
  } catch {
    return undefined;
  }
}

export interface Customizing {
  readonly schema: Schema;
  /** The form that everyone has, and the user's own or else the same, each without what the user can never see. */
  readonly usual: Layout;
  readonly initial: Layout;
  readonly own: SavedItem | undefined;
}

export async function readCustomizing(name: string, login: string): Promise<Customizing> {
  const [schema, { access }, { items }] = await Promise.all([
    fetchSchema(name),
    calls.getSchemaAccess({ schema: name }),
    calls.listSavedItems({ kind: 'view', schema: name }),
  ]);
  const granted = access.fields.filter(({ view, change, create }) => [view, change, create].flat().length > 0);
  const usable = new Set(granted.map(({ fieldId }) => fieldId));
  const own = items.find((item) => item.owner === login && item.name === addressIn(name).name);
  const usual = filterLayout(layoutOf(schema), (id) => usable.has(id));
  const initial = own ? filterLayout(layoutFromJson(parsed(own.content), schema), (id) => usable.has(id)) : usual;
  return { schema, usual, initial, own };
}
