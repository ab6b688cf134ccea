import { Group, Table, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './frame.module.css';

interface FrameProps {
  readonly title?: string;
  readonly description?: ReactNode;
  readonly actions?: ReactNode;
  /** For content that does not reach to the edges, as a table does. */
  readonly padded?: boolean;
  readonly children: ReactNode;
}

/** A border round a table or the like, with a heading if it has a title. */
export const Frame = ({ title, description, actions, padded, children }: FrameProps) => (
  <section className={classes.frame} aria-label={title}>
    {title && (
      <Group className={classes.head} justify="space-between" gap="xs">
        <div>
          <Title order={2} fz="sm">
            {title}
          </Title>
          {description && (
            <Text c="dimmed" size="xs">
              {description}
            </Text>
          )}
        </div>
        {actions}
      </Group>
    )}
    {padded ? <div className={classes.padded}>{children}</div> : children}
  </section>
);

interface RowsProps {
  readonly label: string;
  /** With less room than this, the table scrolls sideways. */
  readonly minWidth?: number;
  /** The cells of the heading row. */
  readonly head?: ReactNode;
  readonly children: ReactNode;
}

export const Rows = ({ label, minWidth, head, children }: RowsProps) => (
  <div className={classes.rows} tabIndex={minWidth ? 0 : undefined}>
    <Table aria-label={label} miw={minWidth} horizontalSpacing="md" verticalSpacing={8} borderColor="var(--line)">
      {head && (
        <Table.Thead>
          <Table.Tr>{head}</Table.Tr>
        </Table.Thead>
      )}
      <Table.Tbody>{children}</Table.Tbody>
    </Table>
  </div>
);

interface TileProps {
  readonly label: string;
  readonly value: string;
  /** The figure calls for attention. */
  readonly alarming?: boolean;
  readonly children?: ReactNode;
}

export const Tile = ({ label, value, alarming, children }: TileProps) => (
  <div className={classes.tile} data-alarming={alarming || undefined} role="group" aria-label={label}>
    <Text c="dimmed" size="xs" fw={500}>
      {label}
    </Text>
    <div className={classes.figure}>{value}</div>
    <Text c="dimmed" size="xs" component="div">
      {children}
    </Text>
  </div>
);
