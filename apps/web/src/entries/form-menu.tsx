import { ActionIcon, Menu } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { IconDots, IconHelpCircle, IconLayoutDashboard } from '@tabler/icons-react';
import { paths } from '../paths.js';
import { useIdentity } from '../session/session.js';
import { useCommands, type Command } from '../shell/commands.js';
import { goTo } from './windows/desktop.js';

export interface FormCommand extends Command {
  readonly danger?: boolean;
}

/** Whether help texts stand below their fields, and the command that changes it. The browser remembers the choice. */
export function useHelp(page: 'submit' | 'entry') {
  const key = `redress help on ${page}`;
  const [shown, show] = useLocalStorage({ key, defaultValue: page === 'submit', getInitialValueInEffect: false });
  const label = shown ? 'Hide help texts' : 'Show help texts';
  const command: FormCommand = { label, icon: IconHelpCircle, run: () => show(!shown) };
  return [shown ? 'below' : 'tip', command] as const;
}

interface FormMenuProps {
  readonly schema: string;
  readonly commands: readonly (FormCommand | false)[];
}

/** The lesser actions of a form, which are in the palette too. */
export function FormMenu({ schema, commands }: FormMenuProps) {
  const { customize, administrator } = useIdentity();
  const customizing: FormCommand | false = (customize || administrator) && {
    label: 'Customize my view',
    icon: IconLayoutDashboard,
    run: () => goTo(`${paths.list(schema)}/customize`),
  };
  const all = [...commands, customizing]
    .filter((command) => command !== false)
    .sort((a, b) => Number(a.danger ?? false) - Number(b.danger ?? false));
  useCommands(all);

  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon variant="default" size={36} aria-label="More actions">
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown className="no-print">
        {all.map(({ label, icon: Icon, danger, run }) => (
          <Menu.Item
            key={label}
            leftSection={Icon && <Icon size={16} />}
            color={danger ? 'red' : undefined}
            onClick={() => void run()}
          >
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
