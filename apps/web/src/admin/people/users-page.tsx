import { Button } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { useCommands } from '../../shell/commands.js';
import { Page } from '../../ui/page.js';
import { usePageQuery } from '../../ui/page-query.js';
import { PageTabs } from '../../ui/page-tabs.js';
import { CurrentUsers } from './current-users.js';
import { UserDialog } from './user-dialog.js';
import { UserList } from './user-list.js';

export default function UsersPage() {
  const query = usePageQuery();
  const open = query.text('user');
  const add = () => query.change({ user: 'new' });
  useCommands([{ label: 'Add a user', icon: IconPlus, keys: 'N', run: add }]);

  return (
    <Page
      title="Users"
      description="Who can log in, and with which groups and licence."
      actions={
        <Button leftSection={<IconPlus size={16} />} onClick={add}>
          Add a user
        </Button>
      }
    >
      <PageTabs
        tabs={[
          { value: 'all', label: 'All users', content: <UserList /> },
          { value: 'current', label: 'Logged in now', content: <CurrentUsers /> },
        ]}
      />
      {open && (
        <UserDialog
          key={open}
          entryId={open === 'new' ? undefined : open}
          onClose={() => query.change({ user: '' }, { replace: true })}
        />
      )}
    </Page>
  );
}
