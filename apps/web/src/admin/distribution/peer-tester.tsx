import { Alert, Button, List, Modal, Stack, Text } from '@mantine/core';
import type { PeerTest } from '@redress/model';
import { IconAlertCircle, IconCircleCheck, IconPlugConnected } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { useCommands } from '../../shell/commands.js';
import { Refused } from '../../ui/messages.js';
import { durationText } from '../figures.js';
import type { ToolProps } from '../workflow/editing/kind-pages.js';

const Found = ({ test: { text, greeting, milliseconds } }: { test: PeerTest }) => (
  <>
    <Alert
      color={greeting ? 'green' : 'red'}
      icon={greeting ? <IconCircleCheck size={18} /> : <IconAlertCircle size={18} />}
      title={greeting ? `It answered in ${durationText(milliseconds)}` : 'It cannot be used'}
    >
      <span className="verbatim">{text}</span>
    </Alert>
    {greeting && (
      <div>
        <Text fw={500}>
          {greeting.openSchemas.length > 0
            ? 'It has opened to this install:'
            : 'It has opened no schema to this install.'}
        </Text>
        <List>
          {greeting.openSchemas.map(({ schema, access }) => (
            <List.Item key={schema} className="verbatim">
              {schema}, to {access === 'write' ? 'read and write' : 'read'}
            </List.Item>
          ))}
        </List>
      </div>
    )}
  </>
);

export function PeerTester({ stored: { name }, dirty }: ToolProps<'peer'>) {
  const { mutate, reset, data, error, isPending } = useMutation({ mutationFn: () => calls.testPeer({ name }) });
  const label = dirty ? 'Test as it is saved' : 'Test this peer';
  useCommands([{ label, icon: IconPlugConnected, run: () => mutate() }]);
  return (
    <>
      <Button
        variant="default"
        leftSection={<IconPlugConnected size={16} />}
        loading={isPending}
        onClick={() => mutate()}
      >
        {label}
      </Button>
      <Modal title={`Test of ${name}`} size="lg" opened={Boolean(data ?? error)} onClose={reset}>
        <Stack gap="sm">
          <Refused error={error} />
          {data && <Found test={data.test} />}
        </Stack>
      </Modal>
    </>
  );
}
