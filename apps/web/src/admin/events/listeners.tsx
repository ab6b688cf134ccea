import { Box, Group, Stack, Table, Text } from '@mantine/core';
import { hookUpLines, type EventListener } from '@redress/model';
import { Copyable } from '../../ui/copyable.js';
import { Frame, Rows } from '../../ui/frame.js';
import { timeText } from '../../ui/wording.js';

const kindNames = { snmp: 'SNMP traps', alerts: 'Alertmanager' };

const ListenerRow = ({ kind, machine, host, port, startTime, accepts, engineId }: EventListener) => (
  <Table.Tr>
    <Table.Td>
      <Group gap="4px 16px" align="start" className="verbatim">
        <Text fw={500} w={110}>
          {kindNames[kind]}
        </Text>
        <Box flex="1 1 220px">
          <Text>
            {kind === 'snmp' ? 'UDP' : 'HTTP'} at {host.includes(':') ? `[${host}]` : host}:{port}
          </Text>
          <Text size="xs" c="dimmed">
            On {machine}, since {timeText(startTime)}
          </Text>
        </Box>
        <Box flex="1 1 220px">
          <Text>Accepts: {accepts.join(', ')}</Text>
          <Text size="xs" c="dimmed">
            {engineId && `Engine id for v3 informs: ${engineId}`}
          </Text>
        </Box>
      </Group>
    </Table.Td>
  </Table.Tr>
);

const tools = [
  { kind: 'snmp', tool: 'snmptrapd', description: 'Devices can also send their traps here directly.' },
  { kind: 'alerts', tool: 'Alertmanager', description: 'Its secret stays in a file of its own.' },
];

const HookUps = ({ listeners }: { listeners: readonly EventListener[] }) =>
  tools.map(({ kind, tool, description }) => {
    const listener = listeners.find((each) => each.kind === kind);
    return (
      listener && (
        <Frame key={kind} title={`Hook up ${tool}`} description={description} padded>
          <Copyable label={`the lines for ${tool}`} text={hookUpLines(listener).join('\n')} />
        </Frame>
      )
    );
  });

export const Listeners = ({ listeners }: { listeners: readonly EventListener[] }) => (
  <Stack>
    <Frame title="Listeners">
      {listeners.length === 0 ? (
        <Text c="dimmed" p="md">
          No replica is listening.
        </Text>
      ) : (
        <Rows label="Listeners">
          {listeners.map((listener, at) => (
            <ListenerRow key={at} {...listener} />
          ))}
        </Rows>
      )}
    </Frame>
    <HookUps listeners={listeners} />
  </Stack>
);
