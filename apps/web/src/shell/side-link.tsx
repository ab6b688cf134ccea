import { Text } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import classes from './side-link.module.css';

interface SideLinkProps {
  readonly to: string;
  readonly label: string;
  /** Without one, the link is set in under the one before it. */
  readonly icon?: Icon;
  readonly current: boolean;
  readonly after?: ReactNode;
}

export const SideLink = ({ to, label, icon: Icon, current, after }: SideLinkProps) => (
  <Link href={to} className={classes.link} aria-current={current ? 'page' : undefined} data-inset={!Icon || undefined}>
    {Icon && <Icon size={17} />}
    <span className={classes.label} title={label}>
      {label}
    </span>
    {after}
  </Link>
);

export const SideHeading = ({ children }: { children: string }) => (
  <Text size="xs" fw={600} c="dimmed" px={10} pt="md" pb={4}>
    {children}
  </Text>
);
