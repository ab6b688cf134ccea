import { ActionIcon, Button, Group, Input, Stack } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface Props<Row> {
  readonly label?: string;
  readonly rows: readonly Row[];
  readonly onChange: (rows: Row[]) => void;
  /** What a new row starts as. */
  readonly blank: Row;
  /** What one row is, for the buttons. */
  readonly noun: string;
  readonly most?: number;
  readonly children: (row: Row, change: (row: Row) => void, at: number) => ReactNode;
}

/** Rows of inputs, which can be added and removed. */
export function RowList<Row>({ label, rows, onChange, blank, noun, most = Infinity, children }: Props<Row>) {
  return (
    <Stack gap={6} role="group" aria-label={label}>
      {label && rows.length > 0 && <Input.Label labelElement="div">{label}</Input.Label>}
      {rows.map((row, at) => (
        <Group key={at} gap={4} wrap="nowrap" align="flex-start">
          {children(row, (changed) => onChange(rows.with(at, changed)), at)}
          <ActionIcon mt={4} aria-label={`Remove ${noun} ${at + 1}`} onClick={() => onChange(rows.toSpliced(at, 1))}>
            <IconX size={16} />
          </ActionIcon>
        </Group>
      ))}
      {rows.length < most && (
        <Button
          variant="subtle"
          size="compact-sm"
          mr="auto"
          leftSection={<IconPlus size={14} />}
          onClick={() => onChange([...rows, blank])}
        >
          Add a {noun}
        </Button>
      )}
    </Stack>
  );
}
