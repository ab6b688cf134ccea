import { Button, Center, Loader, Stack, Text, ThemeIcon } from '@mantine/core';
import { IconAlertCircle, type Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { messagesOf } from './messages.js';
import classes from './states.module.css';

/** It fades in late, so that a quick answer causes no flicker. */
export const Loading = () => (
  <Center p="xl" mih={160} role="status" aria-label="Loading" aria-busy className={classes.late}>
    <Loader size="sm" />
  </Center>
);

interface EmptyProps {
  readonly icon: Icon;
  readonly title: string;
  /** What would be here, or how to get some. */
  readonly children?: ReactNode;
  readonly action?: ReactNode;
  readonly color?: string;
}

export const Empty = ({ icon: Icon, title, children, action, color = 'gray' }: EmptyProps) => (
  <Stack align="center" gap={6} py={48} px="md" ta="center">
    <ThemeIcon variant="light" color={color} size={44} radius="xl" mb={6}>
      <Icon size={22} />
    </ThemeIcon>
    <Text fw={600}>{title}</Text>
    {children && (
      <Text c="dimmed" maw={440} component="div" className="verbatim">
        {children}
      </Text>
    )}
    {action && <Center mt="sm">{action}</Center>}
  </Stack>
);

export function Failure({ error, onRetry }: { error: unknown; onRetry?: () => unknown }) {
  const retry = onRetry && (
    <Button variant="default" onClick={() => void onRetry()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <Empty icon={IconAlertCircle} color="red" title="This cannot be shown" action={retry}>
        {messagesOf(error)
          .map(({ text, number }) => `${text} (${number})`)
          .join('\n')}
      </Empty>
    </div>
  );
}

interface LoadedProps<Data> {
  readonly query: { readonly data: Data | undefined; readonly error: unknown; readonly refetch: () => unknown };
  readonly children: (data: Data) => ReactNode;
}

/** What was loaded once stays, even if fetching it again fails. */
export function Loaded<Data>({ query: { data, error, refetch }, children }: LoadedProps<Data>) {
  if (data !== undefined) return children(data);
  return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
}
