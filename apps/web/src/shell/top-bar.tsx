import { Anchor, Burger, Group } from '@mantine/core';
import { Link } from 'wouter';
import { RecordingSign } from '../macros/recording-sign.js';
import { Bell } from '../notifier/bell.js';
import { paths } from '../paths.js';
import { identity } from '../session/session.js';
import { AccountMenu } from './account-menu.js';
import logo from './logo.svg';
import { PaletteButton } from './palette-button.js';

export const TopBar = ({ menuOpen, onMenu }: { menuOpen: boolean; onMenu: () => void }) => (
  <Group h="100%" px="md" gap="sm" wrap="nowrap">
    <Burger opened={menuOpen} onClick={onMenu} hiddenFrom="sm" size="sm" aria-label="Menu" aria-expanded={menuOpen} />
    <Anchor component={Link} href={paths.home} c="inherit" fw={650} fz="lg" underline="never" mr="auto">
      <Group gap={8} wrap="nowrap">
        <img src={logo} alt="" width={24} height={24} />
        Redress
      </Group>
    </Anchor>
    <RecordingSign />
    <PaletteButton />
    {!identity().user.guest && <Bell />}
    <AccountMenu />
  </Group>
);
