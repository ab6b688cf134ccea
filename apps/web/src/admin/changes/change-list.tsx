import { ActionIcon, Badge, Group, Stack, Text } from '@mantine/core';
import type { ChangedDefinition } from '@redress/model';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { capitalised } from '../../ui/capitals.js';
import { usePageOf } from '../../ui/paging.js';
import { Difference } from './difference.js';
import { TitleLink } from './titles.js';

const colors = { created: 'green', changed: 'blue', deleted: 'red' };
const mostOpenAtFirst = 3;

interface ChangeListProps {
  readonly changes: readonly ChangedDefinition[];
  /** Whether names lead to their editors. */
  readonly linked?: boolean;
  readonly actionsFor?: (change: ChangedDefinition) => ReactNode;
}

function Change({ change, changes, linked = false, actionsFor }: ChangeListProps & { change: ChangedDefinition }) {
  const [open, setOpen] = useState(changes.length <= mostOpenAtFirst);
  const { kind, name, difference } = change;
  const absent = difference === undefined ? 'The differences are too long to show.' : 'Its YAML form is the same.';
  return (
    <Stack gap={6} role="listitem">
      <Group gap={6} justify="space-between">
        <Group gap="xs" wrap="nowrap" flex="1 1 260px">
          <ActionIcon
            size="sm"
            aria-label={`Differences of ${kind} ${name}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            {open ? <IconChevronDown size={16} /> : <IconChevronRight size={16} />}
          </ActionIcon>
          <Badge color={colors[change.change]} w={72} flex="none">
            {capitalised(change.change)}
          </Badge>
          <div>
            <Text span c="dimmed">
              {capitalised(kind)}{' '}
            </Text>
            <TitleLink title={change} exists={linked && change.change !== 'deleted'} />
          </div>
        </Group>
        {actionsFor?.(change)}
      </Group>
      {open && (difference ? <Difference difference={difference} /> : <Text c="dimmed">{absent}</Text>)}
    </Stack>
  );
}

/** Changed definitions, each of which opens to its differences. */
export function ChangeList(props: ChangeListProps) {
  const { shown, pager } = usePageOf(props.changes, '', 20);
  return (
    <Stack gap="xs">
      <Stack gap="xs" role="list">
        {shown.map((change) => (
          <Change key={`${change.change} ${change.kind}: ${change.name}`} change={change} {...props} />
        ))}
      </Stack>
      {pager}
    </Stack>
  );
}
