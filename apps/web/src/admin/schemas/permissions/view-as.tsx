import { Alert, Autocomplete, Checkbox, Group, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { FormRights } from '@redress/access';
import type { Role, Schema, SchemaRights } from '@redress/model';
import { IconEyeOff, IconLock, IconUserSearch } from '@tabler/icons-react';
import { FormPreview } from '../../../entries/form-preview.js';
import { useCall } from '../../../server/queries.js';
import { useIdentity } from '../../../session/session.js';
import { useQueryPart } from '../../../ui/page-query.js';
import { Empty, Loaded } from '../../../ui/states.js';
import { PreviewFrame } from '../preview-frame.js';

const standings = [
  ['submitter', 'submitted it'],
  ['assignee', 'is its assignee'],
  ['assigneeGroup', 'is in its Assignee Group'],
] as const;

function Seen({ schema, rights, roles }: { schema: Schema; rights: SchemaRights; roles: readonly Role[] }) {
  const { login } = rights;
  const form = new FormRights(rights, schema);
  if (rights.use.length === 0) {
    return (
      <Empty icon={IconLock} title={`${login} cannot use this schema`}>
        None of their groups has access to it.
      </Empty>
    );
  }
  if (schema.definition.shape.kind !== 'displayOnly' && !form.canSeeEntry(roles)) {
    return (
      <Empty icon={IconEyeOff} title={`${login} does not see such an entry`}>
        That takes access to the schema, and permission to view field 1.
      </Empty>
    );
  }
  const count = (may: (id: number) => boolean) => schema.fields.filter(({ id }) => may(id)).length;
  return (
    <>
      <Text c="dimmed" role="status">
        {login} can view {count((id) => form.canView(id, roles))} and change {count((id) => form.canChange(id, roles))}{' '}
        of the {schema.fields.length} fields.{rights.administers && ' They administer this schema.'}
        {rights.readLicence && ' They have a read licence.'}
      </Text>
      <PreviewFrame>
        <FormPreview schema={schema} rights={rights} roles={roles} />
      </PreviewFrame>
    </>
  );
}

/** The stored schema's form, as the server says that a user would get it. */
export function ViewAs({ schema, dirty }: { schema: Schema; dirty: boolean }) {
  const { administrator } = useIdentity();
  const [typed, setTyped] = useQueryPart('user');
  const [held, setHeld] = useQueryPart('roles');
  const [login] = useDebouncedValue(typed, 300);
  const users = useCall('listUsers', { scope: 'registered' }, { enabled: administrator }).data?.users ?? [];
  const access = useCall('getSchemaAccess', { schema: schema.name, login }, { enabled: login !== '' });
  const roles = standings.map(([role]) => role).filter((role) => held.split(',').includes(role));

  return (
    <>
      <Group align="start" gap="sm">
        <Autocomplete
          label="User"
          placeholder="Login name"
          w={240}
          limit={50}
          data={users.map((user) => user.login)}
          value={typed}
          onChange={setTyped}
        />
        <Checkbox.Group label="On an entry, where the user" value={roles} onChange={(next) => setHeld(next.join())}>
          <Group gap="sm" mih={36}>
            {standings.map(([role, label]) => (
              <Checkbox key={role} value={role} label={label} />
            ))}
          </Group>
        </Checkbox.Group>
      </Group>
      {dirty && (
        <Alert color="yellow" py="xs" flex="none">
          This shows the schema as it is saved. Save to see your changes here.
        </Alert>
      )}
      {login === '' ? (
        <Empty icon={IconUserSearch} title="Choose a user">
          You then see the form as they would, without logging in as them.
        </Empty>
      ) : (
        <Loaded query={access}>{({ access: rights }) => <Seen schema={schema} rights={rights} roles={roles} />}</Loaded>
      )}
    </>
  );
}
