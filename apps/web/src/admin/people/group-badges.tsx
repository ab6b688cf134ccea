import { Badge, Group, Text } from '@mantine/core';
import { specialGroups } from '@redress/model';
import { useGroups } from '../../server/definitions.js';

const mostShown = 4;

export function GroupBadges({ ids }: { ids: readonly number[] }) {
  const groups = useGroups().data?.groups;
  return (
    <Group gap={4}>
      {ids.slice(0, mostShown).map((id) => (
        <Badge key={id} color={id === specialGroups.administrator ? 'violet' : 'gray'}>
          {groups?.find((group) => group.id === id)?.names[0] ?? id}
        </Badge>
      ))}
      {ids.length > mostShown && (
        <Text span c="dimmed" size="xs">
          and {ids.length - mostShown} more
        </Text>
      )}
    </Group>
  );
}
