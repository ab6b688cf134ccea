import {
  coreFields,
  specialGroups,
  type Field,
  type FieldPermission,
  type Group,
  type SchemaPermission,
} from '@redress/model';
import { cappedLevel } from '../permissions/grants.js';

export type AudienceKind = 'everyone' | 'requesters' | 'groups' | 'administrators';

/** Who may use a new schema. `groups` are those who work on every entry. */
export interface Audience {
  readonly kind: AudienceKind;
  readonly groups: readonly number[];
}

export const audienceKinds: readonly { kind: AudienceKind; label: string; description: string }[] = [
  {
    kind: 'requesters',
    label: 'Requesters and a team',
    description:
      'All users submit, and see their own entries. The assignee and the groups that you choose work on them.',
  },
  { kind: 'everyone', label: 'Everyone', description: 'All users submit, see and change every entry.' },
  { kind: 'groups', label: 'Some groups', description: 'Their members submit, see and change every entry.' },
  { kind: 'administrators', label: 'Only administrators', description: 'You can let others in later.' },
];

export const takesGroups = (kind: AudienceKind): boolean => kind === 'requesters' || kind === 'groups';

const { public: everyone, submitter, assignee } = specialGroups;

export function schemaPermissionsFor({ kind, groups }: Audience): SchemaPermission[] {
  const users = { everyone: [everyone], requesters: [everyone], groups, administrators: [] }[kind];
  return users.map((group) => ({ group, hidden: false }));
}

export function fieldPermissionsFor(
  { kind, groups }: Audience,
  field: Pick<Field, 'id' | 'option'>,
  known: readonly Group[],
): FieldPermission[] {
  const workers = new Set(
    { everyone: [everyone], requesters: [assignee, ...groups], groups, administrators: [] }[kind],
  );
  return known.flatMap((group) => {
    if (!workers.has(group.id) && !(kind === 'requesters' && group.id === submitter)) return [];
    const changes = workers.has(group.id) && field.id !== coreFields.submitter;
    const access = cappedLevel(changes ? 'change' : 'view', field, group);
    return access === 'none' ? [] : [{ group: group.id, access }];
  });
}
