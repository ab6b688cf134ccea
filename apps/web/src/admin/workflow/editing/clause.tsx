import { Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './editor.module.css';

/** One part of the sentence that an editor reads as, such as "When" or "Then". */
export const Clause = ({ title, hint, children }: { title: string; hint?: string; children: ReactNode }) => (
  <div role="group" aria-label={`${title} section`} className={classes.clause}>
    <div className={classes.word}>
      <Title order={2}>{title}</Title>
      {hint && (
        <Text size="xs" c="dimmed">
          {hint}
        </Text>
      )}
    </div>
    <Stack gap="sm">{children}</Stack>
  </div>
);

/** Inputs side by side, as far as they fit. */
export const Inputs = ({ children }: { children: ReactNode }) => <div className={classes.inputs}>{children}</div>;
