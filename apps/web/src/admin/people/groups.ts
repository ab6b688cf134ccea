import { allPages } from '@redress/client/web';
import {
  coreFields,
  groupIdsIn,
  integer,
  numberIn,
  ranges,
  reservedFields,
  roleGroups,
  specialGroups,
  textIn,
  type Entry,
  type InputValues,
  type Value,
} from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { callQuery } from '../../server/queries.js';
import { choiceValue, textValue, userSchema } from './accounts.js';

export const groupSchema = 'Group';

/** By the numbers of their choices. */
export const groupTypes = ['None', 'View', 'Change'];

export const specialMeanings: ReadonlyMap<number, string> = new Map([
  [specialGroups.public, 'Everyone, guests too.'],
  [specialGroups.administrator, 'Its members may do everything.'],
  [specialGroups.customize, 'Its members can save views of their own.'],
  [specialGroups.submitter, 'On each entry, the user in its Submitter field.'],
  [specialGroups.assignee, 'On each entry, the user in its Assigned To field.'],
  [specialGroups.subadministrator, 'Its members can be given schemas to administer.'],
  [specialGroups.assigneeGroup, 'On each entry, the groups and users in its field 112.'],
]);

/** Whether users are in the group by being listed. */
export const hasMembers = (id: number): boolean => id !== specialGroups.public && !roleGroups.includes(id);

export interface GroupValues {
  readonly name: string;
  readonly description: string;
  /** Null while none is typed. */
  readonly groupId: number | null;
  readonly type: number;
}

/** An entry of the Group schema. Several can share a group id. */
export interface GroupEntry extends GroupValues {
  readonly id: string;
  readonly version: number;
  readonly groupId: number;
}

const fields = {
  name: reservedFields.groupName,
  description: coreFields.shortDescription,
  groupId: reservedFields.groupId,
  type: reservedFields.groupType,
};

const groupIn = ({ id, version, values }: Entry): GroupEntry => ({
  ...{ id, version },
  name: textIn(values.get(String(fields.name))) ?? '',
  description: textIn(values.get(String(fields.description))) ?? '',
  groupId: numberIn(values.get(String(fields.groupId))) ?? 0,
  type: numberIn(values.get(String(fields.type))) ?? 0,
});

/** Only what is given is written. */
export function groupValuesOf({ name, description, groupId, type }: Partial<GroupValues>): InputValues {
  const values = new Map<string, Value>();
  if (name !== undefined) values.set(String(fields.name), textValue(name));
  if (description !== undefined) values.set(String(fields.description), textValue(description));
  if (groupId !== undefined) values.set(String(fields.groupId), groupId === null ? null : integer(groupId));
  if (type !== undefined) values.set(String(fields.type), choiceValue(type));
  return values;
}

const allGroups = {
  schema: groupSchema,
  sort: [],
  projection: { fields: Object.values(fields), keyById: true },
  pageSize: 5000,
};

export const useGroupEntries = () =>
  useQuery({
    queryKey: ['listEntries', allGroups, 'all'],
    queryFn: async ({ signal }) => {
      const page = (pageToken?: string) => calls.listEntries({ ...allGroups, pageToken }, { signal });
      const entries = await allPages(page, (each) => each.entries);
      return entries.map(groupIn).sort((a, b) => a.name.localeCompare(b.name));
    },
  });

/** How many users list each group id. The server counts each different list, so no user is fetched. */
export const useMemberCounts = () =>
  useQuery({
    ...callQuery('getStatistics', {
      schema: userSchema,
      statistic: 'count',
      groupBy: [reservedFields.groupList],
    }),
    select({ rows }) {
      const counts = new Map<number, number>();
      for (const { group, result } of rows) {
        for (const id of groupIdsIn(textIn(group[0]))) counts.set(id, (counts.get(id) ?? 0) + (numberIn(result) ?? 0));
      }
      return counts;
    },
  });

const firstOwnId = 100;

/** After the highest, since permissions can still name a gap that a deleted group has left. */
export function freeGroupId(taken: ReadonlySet<number>): number {
  let id = [...taken].reduce((most, each) => Math.max(most, each + 1), firstOwnId);
  if (id > ranges.integer.max) id = firstOwnId;
  while (taken.has(id)) id++;
  return id;
}
