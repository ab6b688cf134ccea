import { allPages } from '@redress/client/web';
import { Refusal, type SavedItem } from '@redress/model';
import { parseMacro, type Macro } from '@redress/workflow';
import { useQuery } from '@tanstack/react-query';
import { calls } from '../server/calls.js';
import { refresh } from '../server/queries.js';
import { confirmed } from '../ui/dialogs.js';
import { showDone } from '../ui/messages.js';

export const useMacros = () =>
  useQuery({
    queryKey: ['listSavedItems', { kind: 'macro' }, 'all'],
    queryFn: ({ signal }) =>
      allPages(
        (pageToken) => calls.listSavedItems({ kind: 'macro', pageToken }, { signal }),
        ({ items }) => items,
      ),
  });

export const refreshMacros = (): Promise<void> => refresh('listSavedItems', 'getSavedItem');

/** The macro in a text, or why there is none. */
export function readMacro(text: string): Macro | Refusal {
  try {
    return parseMacro(text);
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

/** Saves the user's own. `own` is the one that it replaces, also under another name. */
export async function saveMacro(
  name: string,
  content: string,
  own?: SavedItem,
  { replace = false } = {},
): Promise<SavedItem> {
  const version = replace ? undefined : own?.name === name ? own.version : 0;
  const { item } = await calls.saveItem({ item: { kind: 'macro', name, content, groups: own?.groups }, version });
  if (own && own.name !== name) await calls.deleteSavedItem({ kind: 'macro', name: own.name });
  return item;
}

/** Asks first. False if the user declined. */
export async function deleteMacro({ name, owner, groups }: SavedItem): Promise<boolean> {
  const text = `"${name}" will be gone${groups.length > 0 ? ', also for those with whom it is shared' : ''}.`;
  if (!(await confirmed({ title: 'Delete the macro?', text, confirm: 'Delete', danger: true }))) return false;
  await calls.deleteSavedItem({ kind: 'macro', name, owner });
  await refresh('listSavedItems');
  showDone(`Deleted "${name}".`);
  return true;
}
