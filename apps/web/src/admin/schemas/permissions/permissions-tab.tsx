import { Alert, Group, SegmentedControl, Select, SimpleGrid, Text, TextInput } from '@mantine/core';
import { reservedFields, specialGroups, type Group as UserGroup } from '@redress/model';
import { IconAlertTriangle, IconPlus, IconSearch } from '@tabler/icons-react';
import { useRef, useState } from 'react';
import { useGroups } from '../../../server/definitions.js';
import { useIdentity } from '../../../session/session.js';
import { useCommands } from '../../../shell/commands.js';
import { useQueryPart } from '../../../ui/page-query.js';
import { GroupsPicker } from '../../../ui/pickers.js';
import { Loaded } from '../../../ui/states.js';
import { focusSoon } from '../canvas/arrangement.js';
import { withDefinition } from '../design/design.js';
import type { Designing } from '../design/use-design.js';
import { groupName, groupsIn, trapIn } from './grants.js';
import { Matrix } from './matrix.js';
import { ViewAs } from './view-as.js';

const modes = [
  { value: 'groups', label: 'Groups' },
  { value: 'user', label: 'View as a user' },
];

const Legend = () => (
  <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="lg" verticalSpacing={4} c="dimmed">
    <Text size="xs">
      <b>Public</b> is everyone. Three groups depend on the entry: <b>Submitter</b> is the user in its field 2,{' '}
      <b>Assignee</b> the user in field 4, and <b>Assignee Group</b> those whom field 112 names.
    </Text>
    <Text size="xs">
      An entry exists only for those who may view its field 1. A <b>hidden</b> schema can be used, but is not listed.
      Anyone who submits may fill in an <b>open</b> field.
    </Text>
  </SimpleGrid>
);

function Groups({ known, ...designing }: Designing & { known: readonly UserGroup[] }) {
  const { design, schema, change } = designing;
  const { administrator } = useIdentity();
  const [find, setFind] = useQueryPart('find');
  const box = useRef<HTMLInputElement>(null);
  useCommands([{ label: 'Search the fields', icon: IconSearch, keys: '/', run: () => box.current?.focus() }]);

  const { public: everyone, submitter, assignee, assigneeGroup } = specialGroups;
  const usual = [everyone, submitter, assignee, ...(schema.find(reservedFields.assigneeGroup) ? [assigneeGroup] : [])];
  // A column stays when its last permission goes.
  const [added, setAdded] = useState(() => [...groupsIn(design.stored), ...groupsIn(schema)]);
  const shown = new Set([...usual, ...added, ...groupsIn(schema)]);
  const groups = Array.from(
    shown,
    (id): UserGroup => known.find((it) => it.id === id) ?? { id, names: [`Deleted group ${id}`], type: 'none' },
  );
  const fields = schema.fields.filter(
    ({ id, name }) => name.toLowerCase().includes(find.toLowerCase()) || String(id) === find,
  );
  const others = known.filter(({ id }) => !shown.has(id) && id !== specialGroups.administrator);
  const trap = trapIn(schema, known);

  return (
    <>
      <Group gap="xs" align="end">
        <TextInput
          ref={box}
          type="search"
          label="Fields"
          placeholder="Search"
          leftSection={<IconSearch size={16} />}
          flex="1 1 140px"
          maw={246}
          value={find}
          onChange={({ target }) => setFind(target.value)}
        />
        <Select
          key={shown.size}
          label="Add a group"
          placeholder="Choose"
          leftSection={<IconPlus size={16} />}
          searchable
          limit={200}
          nothingFoundMessage="No other group"
          flex="1 1 140px"
          maw={246}
          data={others.map((group) => ({ value: String(group.id), label: groupName(group) }))}
          value={null}
          onChange={(id) => {
            if (id === null) return;
            setAdded([...shown, Number(id)]);
            focusSoon(`[data-spot="1 ${shown.size + 1}"]`);
          }}
        />
        <GroupsPicker
          label="Subadministrators in these groups administer it"
          placeholder={schema.definition.subadministratorGroups.length > 0 ? undefined : 'None'}
          flex="0 1 366px"
          ml="auto"
          readOnly={!administrator}
          value={schema.definition.subadministratorGroups}
          onChange={(subadministratorGroups) => change((it) => withDefinition(it, { subadministratorGroups }))}
        />
      </Group>
      <Matrix {...designing} fields={fields} groups={groups} />
      {trap && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />} py="xs" flex="none">
          {trap}
        </Alert>
      )}
      <Legend />
    </>
  );
}

export function PermissionsTab({ dirty, ...designing }: Designing & { dirty: boolean }) {
  const [mode, setMode] = useQueryPart('mode');
  const groups = useGroups();
  return (
    <>
      <Group>
        <SegmentedControl
          size="xs"
          aria-label="Mode"
          data={modes}
          value={mode === 'user' ? mode : 'groups'}
          onChange={(next) => setMode(next === 'user' ? next : '')}
        />
      </Group>
      {mode === 'user' ? (
        <ViewAs schema={designing.design.stored} dirty={dirty} />
      ) : (
        <Loaded query={groups}>{({ groups: known }) => <Groups {...designing} known={known} />}</Loaded>
      )}
    </>
  );
}
