import { Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import classes from './home.module.css';

interface HomeListProps {
  readonly title: string;
  /** Links to more of the same. */
  readonly footer?: ReactNode;
  /** Said in place of the lines, if there are none. */
  readonly vacant?: string;
  readonly children: readonly ReactNode[];
}

export const HomeList = ({ title, footer, vacant, children }: HomeListProps) => (
  <section aria-label={title}>
    <Title order={2} mb="xs">
      {title}
    </Title>
    <div className={classes.list}>
      {children.length > 0 ? (
        children
      ) : (
        <Text c="dimmed" p="md">
          {vacant}
        </Text>
      )}
    </div>
    {footer}
  </section>
);

interface HomeLineProps {
  readonly to: string;
  readonly label: string;
  readonly detail: ReactNode;
  readonly after: ReactNode;
}

export const HomeLine = ({ to, label, detail, after }: HomeLineProps) => (
  <Link href={to} className={classes.line}>
    <div className={classes.texts}>
      <Text fw={500} truncate>
        {label}
      </Text>
      <Text size="xs" c="dimmed" truncate>
        {detail}
      </Text>
    </div>
    <div className={classes.after}>{after}</div>
  </Link>
);
