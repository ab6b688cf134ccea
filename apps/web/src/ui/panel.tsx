import { Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface PanelProps {
  readonly title: string;
  readonly description?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** A titled part of a page. */
export const Panel = ({ title, description, actions, children }: PanelProps) => (
  <Paper component="section" withBorder p="lg">
    <Stack>
      <Group justify="space-between" wrap="nowrap" align="start">
        <div style={{ minWidth: 0 }}>
          <Title order={2} className="verbatim">
            {title}
          </Title>
          {description && (
            <Text c="dimmed" component="div" className="verbatim">
              {description}
            </Text>
          )}
        </div>
        {actions && (
          <Group gap="xs" flex="none">
            {actions}
          </Group>
        )}
      </Group>
      {children}
    </Stack>
  </Paper>
);
