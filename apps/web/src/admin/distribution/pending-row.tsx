import { Badge, Box, Button, Group, Table, Text } from '@mantine/core';
import type { PendingOperation, PendingState } from '@redress/model';
import { capitalised } from '../../ui/capitals.js';
import { ChoiceBox, type Choice } from '../../ui/row-choice.js';
import { counted, Time, timeText } from '../../ui/wording.js';
import { DefinitionLink } from '../definition-link.js';
import { EntryLink } from '../server/queue-links.js';
import { hasFailed } from './wording.js';

const looks: Record<PendingState, { label: string; color: string }> = {
  waiting: { label: 'Waiting', color: 'gray' },
  scheduled: { label: 'Scheduled', color: 'gray' },
  retrying: { label: 'Retrying', color: 'yellow' },
  handingOver: { label: 'Handing over', color: 'blue' },
  failed: { label: 'Failed', color: 'red' },
  timedOut: { label: 'Timed out', color: 'red' },
};

interface PendingRowProps {
  readonly operation: PendingOperation;
  readonly choice: Choice<string>;
  readonly onRun: () => void;
}

export function PendingRow({ operation, choice, onRun }: PendingRowProps) {
  const { id, kind, state, peer, schema, entryId, mapping, requestedBy, attempts, nextTryTime } = operation;
  const name = `the ${kind} of ${schema} ${entryId}`;
  const deed = hasFailed(operation) ? 'Retry' : 'Run now';
  return (
    <Table.Tr style={{ verticalAlign: 'top' }}>
      <Table.Td pr={0} pt={11}>
        <ChoiceBox label={`Choose ${name}`} choice={choice} keys={[id]} />
      </Table.Td>
      <Table.Td>
        <Group gap="4px 16px" align="start">
          <Badge color={looks[state].color} w={100} mt={1}>
            {looks[state].label}
          </Badge>
          <Box flex="2 1 190px" className="verbatim">
            <Text>
              {capitalised(kind)} {kind === 'transfer' || kind === 'return' ? 'to' : 'at'} {peer}
            </Text>
            <Text size="xs" c="dimmed">
              <Time seconds={operation.createTime} />
              {requestedBy && ` by ${requestedBy}`}
            </Text>
          </Box>
          <Box flex="2 1 190px" className="verbatim">
            <EntryLink schema={schema} entryId={entryId} />
            <Text size="xs">{mapping && <DefinitionLink kind="mapping" name={mapping} />}</Text>
          </Box>
          <Box flex="5 1 220px">
            <Text className="verbatim">{operation.reason}</Text>
            <Text size="xs" c="dimmed">
              {attempts > 0 && `Failed ${counted(attempts, 'time')}. `}
              {nextTryTime !== undefined && `Next try: ${timeText(nextTryTime)}`}
            </Text>
          </Box>
          <Button variant="subtle" size="compact-sm" w={80} aria-label={`${deed}: ${name}`} onClick={onRun}>
            {deed}
          </Button>
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}
