import { Anchor, Group, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { IconChevronRight } from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import classes from './page.module.css';

interface PageProps {
  readonly title: string;
  /** The pages above this one. */
  readonly trail?: readonly { readonly label: string; readonly to: string }[];
  readonly description?: ReactNode;
  /** Badges and the like, after the title. */
  readonly beside?: ReactNode;
  /** Buttons. The main one comes last. */
  readonly actions?: ReactNode;
  /** `fill` takes exactly the window, for content that scrolls by itself. */
  readonly width?: 'narrow' | 'normal' | 'fill';
  readonly children: ReactNode;
}

export function Page({ title, trail = [], description, beside, actions, width = 'normal', children }: PageProps) {
  useDocumentTitle([title, ...trail.map(({ label }) => label).reverse(), 'Redress'].join(' · '));
  return (
    <div className={classes.page} data-width={width}>
      <div className={classes.head}>
        <div className={classes.titles}>
          {trail.length > 0 && (
            <Group component="nav" aria-label="Breadcrumb" gap={4} mb={2} c="dimmed" className="no-print">
              {trail.map(({ label, to }) => (
                <Fragment key={to}>
                  <Anchor component={Link} href={to} c="dimmed" size="xs">
                    {label}
                  </Anchor>
                  <IconChevronRight size={12} />
                </Fragment>
              ))}
            </Group>
          )}
          <Group gap="xs">
            <Title order={1}>{title}</Title>
            {beside}
          </Group>
          {description && (
            <Text c="dimmed" mt={2} component="div">
              {description}
            </Text>
          )}
        </div>
        {actions && (
          <Group gap="xs" className="no-print">
            {actions}
          </Group>
        )}
      </div>
      {children}
    </div>
  );
}
