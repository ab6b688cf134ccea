import {
  character,
  error,
  groupListOf,
  quote,
  reservedFields,
  roleGroups,
  textIn,
  type Field,
  type Group,
  type Message,
} from '@redress/model';
import { readGroups, type Work } from '@redress/store';
import type { Change } from '@redress/workflow';

const isId = (item: string) => /^-?\d{1,10}$/.test(item);
const isLogin = (item: string) => /^'.+'$/s.test(item);
const longestName = 8;

/**
 * Turns the names typed into Group List and Assignee Group into ids. Items are separated by semicolons, or by blanks or
 * commas, in which case the longest run of words that names a group counts.
 */
export async function resolveGroupLists(
  work: Work,
  change: Change,
  chosen: (field: Field) => boolean,
  mayQuote: (field: Field) => boolean,
): Promise<Message[]> {
  const faults: Message[] = [];
  for (const fieldId of [reservedFields.groupList, reservedFields.assigneeGroup]) {
    const text = textIn(change.sent.get(fieldId));
    const field = change.schema.find(fieldId);
    if (!text || !field || !chosen(field)) continue;

    // Assignee Group takes logins too, and any id: data from another site keeps ids that grant nothing here.
    const isFinal = (item: string) => fieldId === reservedFields.assigneeGroup && (isId(item) || isLogin(item));
    const parts = text
      .split(';')
      .map((part) => part.trim())
      .filter(Boolean);
    const groups = parts.every(isFinal) ? [] : await readGroups(work);
    const { items, unknown } = resolve(parts, groups, isFinal);

    // Membership of these is never listed.
    const implicit = fieldId === reservedFields.groupList ? roleGroups.map(String) : [];
    change.set(
      field,
      items.length > 0 ? character(groupListOf(items.filter((item) => !implicit.includes(item)))) : null,
    );
    if (unknown.length > 0) {
      const names = mayQuote(field) ? unknown.slice(0, 10).join(' ') : undefined;
      const which = names === undefined ? 'a group that does not exist' : `${quote(names)}, which is not a group`;
      faults.push(
        error(
          'noSuchGroup',
          `The ${change.schema.mention(field)} names ${which}.`,
          change.schema.subject(field, names),
        ),
      );
    }
  }
  return faults;
}

function resolve(parts: readonly string[], groups: readonly Group[], isFinal: (item: string) => boolean) {
  const ids = new Map(groups.flatMap(({ id, names }) => [String(id), ...names].map((name) => [name, String(id)])));
  const itemFor = (text: string) => (isFinal(text) ? text : ids.get(text));
  const items: string[] = [];
  const unknown: string[] = [];

  for (const part of parts) {
    const words = itemFor(part) === undefined ? part.split(/[\s,]+/).filter(Boolean) : [part];
    for (let at = 0; at < words.length;) {
      const run = (length: number) => words.slice(at, at + length).join(' ');
      let length = Math.min(longestName, words.length - at);
      while (length > 1 && itemFor(run(length)) === undefined) length--;
      const item = itemFor(run(length));
      if (item === undefined) unknown.push(run(length));
      else items.push(item);
      at += length;
    }
  }
  return { items, unknown };
}
