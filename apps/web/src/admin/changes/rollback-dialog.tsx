import { Alert, Button, Checkbox, Group, List, Modal, Stack, Text } from '@mantine/core';
import { messageNumbers, type DefinitionRef, type Message } from '@redress/model';
import { IconAlertTriangle, IconCircleCheck } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { callQuery, refresh } from '../../server/queries.js';
import { ask } from '../../ui/dialogs.js';
import { MessageList, Refused, showDone, showMessages } from '../../ui/messages.js';
import { Empty, Loading } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { ChangeList } from './change-list.js';
import { nounOf } from './titles.js';

interface Target {
  readonly version: number;
  readonly only?: DefinitionRef;
}

const isLoss = ({ number }: Message) => number === messageNumbers.dataWouldBeLost;

function RollbackDialog({ target, close }: { target: Target; close: (done: boolean) => void }) {
  const { version, only } = target;
  const dryRun = useQuery({
    ...callQuery('rollBackDefinitions', { ...target, dryRun: true }),
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const { changes = [], messages = [] } = dryRun.data ?? {};
  const losses = messages.filter(isLoss).map(({ text }) => text);

  // Consent is to the losses that were shown, and lapses if another dry run finds others.
  const [consentTo, setConsentTo] = useState<string>();
  const consents = losses.length > 0 && consentTo === losses.join();

  const rollback = useMutation({
    mutationFn: () => calls.rollBackDefinitions({ ...target, discardData: consents }),
    onSuccess(made) {
      showMessages(made.messages);
      showDone(made.version ? `Rolled back, as version ${made.version}.` : 'There was nothing to roll back.');
      close(true);
    },
    onError: () => dryRun.refetch(),
  });
  const isReady = changes.length > 0 && dryRun.isSuccess && (losses.length === 0 || consents);

  return (
    <Modal
      opened
      size={860}
      title={`Roll back ${only ? `the ${nounOf(only.kind)} “${only.name}”` : 'everything'} to version ${version}`}
      onClose={() => rollback.isPending || close(false)}
    >
      <Stack>
        {dryRun.isPending && <Loading />}
        {dryRun.isSuccess && changes.length === 0 && (
          <Empty icon={IconCircleCheck} title="Nothing to roll back">
            Nothing differs from version {version}.
          </Empty>
        )}
        {changes.length > 0 && (
          <>
            <Text>
              This would change {counted(changes.length, 'definition')}, as a new version in the history.{' '}
              {losses.length === 0 && 'No data would be lost.'} {!only && 'Settings stay as they are.'}
            </Text>
            <ChangeList changes={changes} />
          </>
        )}
        <MessageList messages={messages.filter((message) => !isLoss(message))} />
        {losses.length > 0 && (
          <Alert color="red" icon={<IconAlertTriangle size={18} />} title="Data would be lost">
            <List size="sm" className="verbatim">
              {losses.map((text) => (
                <List.Item key={text}>{text}</List.Item>
              ))}
            </List>
            <Checkbox
              mt="sm"
              color="red"
              label="Delete this data for good. No later rollback brings it back."
              checked={consents}
              onChange={() => setConsentTo(consents ? undefined : losses.join())}
            />
          </Alert>
        )}
        <Refused error={dryRun.error ?? rollback.error} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" disabled={rollback.isPending} onClick={() => close(false)}>
            Cancel
          </Button>
          <Button
            color={losses.length > 0 ? 'red' : undefined}
            disabled={!isReady}
            loading={rollback.isPending}
            onClick={() => rollback.mutate()}
          >
            {losses.length > 0 ? 'Roll back and delete data' : 'Roll back'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** Shows what a rollback would do, and makes it if the administrator agrees. */
export async function offerRollback(target: Target): Promise<void> {
  if (await ask<boolean>((close) => <RollbackDialog target={target} close={close} />)) await refresh();
}
