import { groupListItems } from '@redress/model';

/** One item of a list of recipients. A `name` can be that of a user or a group, a group's id, or a mail address. */
export type Mention =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'login'; readonly login: string }
  | { readonly kind: 'group'; readonly id: number };

const isGroupId = (item: string) => /^-?\d{1,10}$/.test(item);
const isQuoted = (item: string) => /^'.+'$/s.test(item);

/** The items of a stored group list, such as `1;200;'ada';`. */
export const groupListMentions = (stored: string): Mention[] =>
  groupListItems(stored).map((item) =>
    isGroupId(item) ? { kind: 'group', id: Number(item) } : { kind: 'login', login: item.replace(/^'(.+)'$/s, '$1') },
  );

const isGroupList = (text: string) =>
  text.endsWith(';') && groupListItems(text).every((item) => isGroupId(item) || isQuoted(item));

const separators = [/[\r\n]/, ';', ','];

/** Splits at line ends. A line that is not a name is split at semicolons, and such a part of it at commas. */
export function mentionsIn(recipients: string, isName: (text: string) => boolean): Mention[] {
  const split = (text: string, level: number): Mention[] => {
    const name = text.trim();
    const separator = separators[level];
    if (name === '') return [];
    if (isGroupList(name)) return groupListMentions(name);
    if (isName(name)) return [{ kind: 'name', name }];
    if (separator !== undefined) return name.split(separator).flatMap((part) => split(part, level + 1));
    return [isQuoted(name) ? { kind: 'login', login: name.slice(1, -1) } : { kind: 'name', name }];
  };
  return split(recipients, 0);
}

/** All that `mentionsIn` could ask about or give, whatever the names are. */
export function possibleMentions(recipients: string): Mention[] {
  const names = new Set<string>();
  const smallest = mentionsIn(recipients, (text) => {
    names.add(text);
    return false;
  });
  return [...smallest, ...[...names].map((name): Mention => ({ kind: 'name', name }))];
}
