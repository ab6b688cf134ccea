import { assertAdministers, assertAdministrator, type Principal } from '@redress/access';
import {
  byteCount,
  limits,
  nameFaults,
  quote,
  refusal,
  refuseOnError,
  roleGroups,
  type SavedItemDraft,
  type Schema,
} from '@redress/model';
import { readGroups, type Work } from '@redress/store';

export const mention = ({ kind, name, schema }: Pick<SavedItemDraft, 'kind' | 'name' | 'schema'>): string =>
  `saved ${kind} item ${quote(name)}${schema ? ` of schema ${quote(schema)}` : ''}`;

export const notForGuests = () => refusal('notForGuests', 'A guest cannot keep saved items.');

export function assertMaySave(principal: Principal, item: SavedItemDraft, schema: Schema | undefined): void {
  if (principal.user.guest) throw notForGuests();
  if (item.kind === 'view' && !principal.customize) {
    throw refusal('customizeOnly', 'Only members of the group Customize can save a view of their own.');
  }
  if (!item.groups?.length) return;
  if (schema) assertAdministers(principal, schema, 'share its saved items');
  else assertAdministrator(principal, 'share a saved item');
}

export async function assertValid(work: Work, item: SavedItemDraft): Promise<void> {
  refuseOnError(nameFaults(item.name, 'a saved item'));
  const bytes = byteCount(item.content);
  if (bytes > limits.savedItemBytes) {
    throw refusal('pastLimit', `The ${mention(item)} has ${bytes} bytes, but can have ${limits.savedItemBytes}.`);
  }
  if (!item.groups?.length) return;

  const known = new Set((await readGroups(work)).map(({ id }) => id));
  const unfit = item.groups.find((id) => !known.has(id) || roleGroups.includes(id));
  if (unfit === undefined) return;
  const why = known.has(unfit) ? 'whose members differ from entry to entry' : 'which does not exist';
  throw refusal('noSuchGroup', `The ${mention(item)} cannot be shared with group ${unfit}, ${why}.`, {
    value: String(unfit),
  });
}

/** A version of 0 stands for no item. */
export function assertVersion(item: SavedItemDraft, stored: number, expected: number | undefined): void {
  if (expected === undefined || expected === stored) return;
  const what = expected === 0 ? 'exists already' : `has ${stored === 0 ? 'been deleted' : 'changed'} since it was read`;
  throw refusal('changedSinceRead', `The ${mention(item)} ${what}.`);
}
