import { Button, Group, Modal, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { ask } from './dialogs.js';
import { messagesOf } from './messages.js';

interface NameQuestion {
  readonly title: string;
  readonly description?: string;
  readonly name: string;
  readonly confirm: string;
  /** If it throws, the dialog stays and shows why. */
  readonly apply: (name: string) => unknown;
}

function NameDialog({ title, description, name, confirm, apply, close }: NameQuestion & { close: () => void }) {
  const [typed, setTyped] = useState(name);
  const { mutate, error, isPending } = useMutation({
    mutationFn: async () => await apply(typed.trim()),
    onSuccess: close,
  });
  return (
    <Modal opened title={title} onClose={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          mutate();
        }}
      >
        <Stack>
          <TextInput
            label="Name"
            data-autofocus
            description={description}
            error={error && messagesOf(error)[0]?.text}
            value={typed}
            onFocus={({ target }) => target.select()}
            onChange={({ target }) => setTyped(target.value)}
          />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Button type="submit" loading={isPending} disabled={typed.trim() === ''}>
              {confirm}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

export const askForName = (question: NameQuestion): Promise<undefined> =>
  ask((close) => <NameDialog {...question} close={() => close(undefined)} />);
