import { Button } from '@mantine/core';
import type { SchemaDefinition } from '@redress/model';
import { IconForms, IconPlus } from '@tabler/icons-react';
import { Link, useLocation } from 'wouter';
import { paths } from '../../paths.js';
import { useGroups, useSchemas } from '../../server/definitions.js';
import { useIdentity } from '../../session/session.js';
import { useCommands } from '../../shell/commands.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { isDelegated } from '../administered.js';
import { DefinitionList } from '../definition-list.js';
import { renameSchema, SchemaMenu, shapeLabels } from './schema-menu.js';

export default function SchemasPage() {
  const { administrator } = useIdentity();
  const [, navigate] = useLocation();
  const schemas = useSchemas(true);
  const groups = useGroups().data?.groups ?? [];
  const newPath = paths.newDefinition('schemas');
  useCommands([administrator && { label: 'New schema', icon: IconPlus, keys: 'N', run: () => navigate(newPath) }]);

  const usersOf = ({ permissions }: SchemaDefinition) =>
    permissions.map(({ group }) => groups.find(({ id }) => id === group)?.names[0] ?? group).join(', ') ||
    'Administrators only';
  const create = administrator && (
    <Button component={Link} href={newPath} leftSection={<IconPlus size={16} />}>
      New schema
    </Button>
  );

  return (
    <Page
      title="Schemas"
      description="Each holds one kind of entry, with its fields, its form and its permissions."
      actions={create}
    >
      <Loaded query={schemas}>
        {(all) => (
          <DefinitionList
            noun="schema"
            items={administrator ? all : all.filter(isDelegated)}
            href={({ name }) => paths.definition('schemas', name)}
            columns={[
              { title: 'Kind', value: ({ shape }) => shapeLabels[shape.kind] },
              { title: 'Used by', value: usersOf },
            ]}
            actions={({ name }) => <SchemaMenu name={name} onRename={() => renameSchema(name)} />}
            empty={
              <Empty icon={IconForms} title="You administer no schema">
                An administrator can name one of your groups in a schema's permissions.
              </Empty>
            }
          />
        )}
      </Loaded>
    </Page>
  );
}
