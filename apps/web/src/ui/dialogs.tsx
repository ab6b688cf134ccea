import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { createStore, useStore } from './store.js';

const open = createStore<readonly { readonly id: number; readonly content: ReactNode }[]>([]);
let lastId = 0;

export const Dialogs = () => useStore(open).map(({ id, content }) => <Fragment key={id}>{content}</Fragment>);

/** Shows a dialog from anywhere, and resolves with what it gives to `close`. */
export function ask<Answer>(render: (close: (answer: Answer) => void) => ReactNode): Promise<Answer> {
  const [id, opener] = [++lastId, document.activeElement];
  return new Promise((resolve) => {
    const content = render((answer) => {
      open.set(open.get().filter((dialog) => dialog.id !== id));
      if (opener instanceof HTMLElement) opener.focus();
      resolve(answer);
    });
    open.set([...open.get(), { id, content }]);
  });
}

interface Question {
  readonly title: string;
  readonly text: ReactNode;
  /** The verb on the button that says yes. */
  readonly confirm: string;
  /** The one on the other button, where "Cancel" would be misread. */
  readonly decline?: string;
  /** For what cannot be undone. */
  readonly danger?: boolean;
}

export const confirmed = ({ title, text, confirm, decline = 'Cancel', danger }: Question): Promise<boolean> =>
  ask((close) => (
    <Modal opened title={title} onClose={() => close(false)} zIndex={250}>
      <Stack>
        <Text component="div">{text}</Text>
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => close(false)} data-autofocus={danger || undefined}>
            {decline}
          </Button>
          <Button color={danger ? 'red' : undefined} onClick={() => close(true)} data-autofocus={!danger || undefined}>
            {confirm}
          </Button>
        </Group>
      </Stack>
    </Modal>
  ));
