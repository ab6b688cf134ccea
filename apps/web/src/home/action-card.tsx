import { Text, ThemeIcon } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import { Link } from 'wouter';
import classes from './home.module.css';

interface ActionCardProps {
  readonly to: string;
  readonly icon: Icon;
  readonly title: string;
  /** The one that most users came for. */
  readonly main?: boolean;
  readonly children: string;
}

export const ActionCard = ({ to, icon: Icon, title, main, children }: ActionCardProps) => (
  <Link href={to} className={classes.card}>
    <ThemeIcon variant={main ? 'filled' : 'light'} size={36}>
      <Icon size={20} />
    </ThemeIcon>
    <div className={classes.texts}>
      <Text fw={600}>{title}</Text>
      <Text size="xs" c="dimmed" lineClamp={2}>
        {children}
      </Text>
    </div>
  </Link>
);
