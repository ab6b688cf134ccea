import { Title } from '@mantine/core';
import { IconArrowsTransferUpDown, IconForms, IconUserPlus } from '@tabler/icons-react';
import { paths } from '../paths.js';
import { useCall } from '../server/queries.js';
import { ActionCard } from './action-card.js';
import classes from './home.module.css';

/** For an administrator, until the install has a second user and a schema of its own. */
export function FirstSteps({ hasSchemas }: { hasSchemas: boolean }) {
  const users = useCall('listUsers', { scope: 'registered', pageSize: 2 }).data?.users;
  if (!users || (users.length > 1 && hasSchemas)) return null;
  return (
    <section aria-label="First steps">
      <Title order={2} mb="xs">
        First steps
      </Title>
      <div className={classes.cards}>
        <ActionCard to={paths.admin('users')} icon={IconUserPlus} title="Add people">
          Give them logins, and groups for their rights.
        </ActionCard>
        <ActionCard to={paths.admin('schemas')} icon={IconForms} title="Design a schema">
          A form and its workflow, with no code.
        </ActionCard>
        <ActionCard to={paths.admin('import')} icon={IconArrowsTransferUpDown} title="Import from Remedy">
          Bring in schemas and workflow from a .def file.
        </ActionCard>
      </div>
    </section>
  );
}
