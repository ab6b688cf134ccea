import { Box, Paper } from '@mantine/core';
import type { ReactNode } from 'react';

const phoneWidth = 390;

/** Around a form that is only looked at. The keyboard can still scroll it. */
export const PreviewFrame = ({ phone, children }: { phone?: boolean; children: ReactNode }) => (
  <Box
    component="section"
    aria-label="Preview"
    tabIndex={0}
    flex={1}
    mih={0}
    p="sm"
    bg="var(--surface-sunken)"
    bdrs="md"
    pos="relative"
    style={{ overflowY: 'auto' }}
  >
    <Paper withBorder p="md" mx="auto" maw={phone ? phoneWidth : 1000}>
      {children}
    </Paper>
  </Box>
);
