import { Anchor, Burger, Group } from '@mantine/core';
import { Link } from 'wouter';
import { paths } from '../paths.js';
import { AccountMenu } from './account-menu.js';
import logo from './logo.svg';

export const TopBar = ({ menuOpen, onMenu }: { menuOpen: boolean; onMenu: () => void }) => (
  <Group h="100%" px="md" gap="sm" wrap="nowrap">
    <Burger opened={menuOpen} onClick={onMenu} hiddenFrom="sm" size="sm" aria-label="Menu" aria-expanded={menuOpen} />
    <Anchor component={Link} href={paths.home} c="inherit" fw={650} fz="lg" underline="never" mr="auto">
      <Group gap={8} wrap="nowrap">
        <img src={logo} alt="" width={24} height={24} />
        Redress
      </Group>
    </Anchor>
    <AccountMenu />
  </Group>
);
