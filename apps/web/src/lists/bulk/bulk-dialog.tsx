import { Alert, Anchor, Button, Group, Modal, Progress, Stack, Table, Text } from '@mantine/core';
import { useEffect } from 'react';
import { paths } from '../../paths.js';
import { ask } from '../../ui/dialogs.js';
import { useLeaveGuard } from '../../ui/leave-guard.js';
import { MessageList } from '../../ui/messages.js';
import { useStore } from '../../ui/store.js';
import { counted, numberText } from '../../ui/wording.js';
import { isUnanswered, type BulkRun, type RefusedEntry } from './bulk-run.js';

interface Wording {
  readonly title: string;
  /** Such as "modified". */
  readonly done: string;
  readonly schema: string;
}

const mostShown = 200;

export const entries = (count: number): string => counted(count, 'entry', 'entries');

const RefusedEntries = ({ schema, refused }: { schema: string; refused: readonly RefusedEntry[] }) => (
  <div style={{ maxHeight: '40dvh', overflowY: 'auto' }}>
    <Table aria-label="Refused entries" stickyHeader>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Entry</Table.Th>
          <Table.Th w="100%">Why it was refused</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {refused.slice(0, mostShown).map(({ id, messages }) => (
          <Table.Tr key={id} style={{ verticalAlign: 'top' }}>
            <Table.Td>
              <Anchor href={paths.entry(schema, id)} target="_blank">
                {id}
              </Anchor>
            </Table.Td>
            <Table.Td className="verbatim">
              {messages.map(({ text, number }) => `${text} (${number})`).join('\n')}
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
    {refused.length > mostShown && (
      <Text c="dimmed" p="xs">
        And {numberText(refused.length - mostShown)} more.
      </Text>
    )}
  </div>
);

function BulkDialog({ run, wording, onClose }: { run: BulkRun; wording: Wording; onClose: () => void }) {
  const { running, done, left, refused, remarks } = useStore(run.progress);
  useLeaveGuard(running);
  const isClean = !running && done === run.total && remarks.length === 0;
  useEffect(() => {
    if (isClean) onClose();
  }, [isClean, onClose]);

  const tally = [
    `${numberText(done)} of ${entries(run.total)} ${wording.done}`,
    refused.length > 0 && `${numberText(refused.length)} refused`,
    !running && left > 0 && `${numberText(left)} not tried`,
  ];
  const share = (count: number) => (100 * count) / run.total;
  return (
    <Modal
      opened
      size="lg"
      title={wording.title}
      onClose={running ? () => run.stop() : onClose}
      closeOnClickOutside={false}
      withCloseButton={false}
    >
      <Stack>
        <Progress.Root>
          <Progress.Section value={share(done)} aria-label="Done" />
          <Progress.Section value={share(refused.length)} color="red" aria-label="Refused" />
        </Progress.Root>
        <Text role="status" aria-busy={running}>
          {tally.filter(Boolean).join(', ')}.
        </Text>
        <MessageList messages={remarks} />
        {refused.some(isUnanswered) && (
          <Alert color="yellow" py="xs">
            Where the server could not be reached, the entry may have been {wording.done} all the same. Look at it
            before you try it again.
          </Alert>
        )}
        {refused.length > 0 && <RefusedEntries schema={wording.schema} refused={refused} />}
        <Group justify="flex-end" gap="xs">
          {!running && refused.length > 0 && (
            <Button variant="default" onClick={() => void run.retry()}>
              {left > 0 ? 'Try all the rest' : 'Try the refused again'}
            </Button>
          )}
          {!running && left > 0 && (
            <Button variant="default" onClick={() => void run.start()}>
              Go on
            </Button>
          )}
          <Button variant={running ? 'default' : 'filled'} onClick={running ? () => run.stop() : onClose}>
            {running ? 'Stop' : 'Close'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** Starts a run and shows how it goes. Resolves with the number that were done, once the user has seen any trouble. */
export async function runInDialog(run: BulkRun, wording: Wording): Promise<number> {
  void run.start();
  await ask<undefined>((close) => <BulkDialog run={run} wording={wording} onClose={() => close(undefined)} />);
  return run.progress.get().done;
}
