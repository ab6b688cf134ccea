import { specialGroups } from './well-known-ids.js';

// A stored group list is ids and quoted logins, each followed by a semicolon: `1;200;'ada';`.

export const groupListItems = (stored: string | undefined): string[] => stored?.split(';').filter(Boolean) ?? [];

export const groupIdsIn = (stored: string | undefined): number[] =>
  groupListItems(stored)
    .filter((item) => /^-?\d+$/.test(item))
    .map(Number);

export const groupListOf = (items: Iterable<string | number>): string =>
  [...new Set([...items].map(String))].map((item) => `${item};`).join('');

export const loginItem = (login: string): string => `'${login}'`;

/** Membership of these follows from the entry at hand, and is never listed. */
export const roleGroups: readonly number[] = [
  specialGroups.submitter,
  specialGroups.assignee,
  specialGroups.assigneeGroup,
];
