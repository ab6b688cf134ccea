import { Avatar, Menu, UnstyledButton } from '@mantine/core';
import { IconAdjustments, IconLogout, IconTerminal2, IconUser } from '@tabler/icons-react';
import { Link } from 'wouter';
import { paths } from '../paths.js';
import { logOut, useIdentity } from '../session/session.js';
import { showFailure } from '../ui/messages.js';

export function AccountMenu() {
  const { login, fullName } = useIdentity().user;
  return (
    <Menu position="bottom-end" width={220}>
      <Menu.Target>
        <UnstyledButton aria-label={`Account of ${login}`}>
          <Avatar color="indigo" size={32}>
            <IconUser size={18} />
          </Avatar>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{fullName && fullName !== login ? `${fullName} (${login})` : login}</Menu.Label>
        <Menu.Item component={Link} href={paths.preferences} leftSection={<IconAdjustments size={16} />}>
          Preferences
        </Menu.Item>
        <Menu.Item component={Link} href={paths.extensions} leftSection={<IconTerminal2 size={16} />}>
          Admin extensions
        </Menu.Item>
        <Menu.Divider />
        <Menu.Item leftSection={<IconLogout size={16} />} onClick={() => void logOut().catch(showFailure)}>
          Log out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
