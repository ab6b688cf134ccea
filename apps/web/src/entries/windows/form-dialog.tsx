import { Button, Group, Modal } from '@mantine/core';
import { defaultViewOf, viewNamed } from '@redress/forms';
import type { Values } from '@redress/model';
import type { WindowRequest } from '@redress/workflow';
import { ask } from '../../ui/dialogs.js';
import { useStore } from '../../ui/store.js';
import { dialogPermits } from '../form/permits.js';
import { WindowForm } from '../form/window-form.js';
import { DialogWindow } from './dialog-window.js';
import type { Desktop } from './form-window.js';
import { useWindow } from './use-window.js';
import { fetchWindowParts, type WindowParts } from './window-parts.js';

interface FormDialogProps {
  readonly request: WindowRequest;
  readonly parts: WindowParts;
  readonly desktop: Desktop;
  readonly onClose: (committed: Values | undefined) => void;
}

function FormDialog({ request, parts, desktop, onClose }: FormDialogProps) {
  const { schema, rights } = parts;
  const view = (request.view ? viewNamed(schema, request.view) : undefined) ?? defaultViewOf(schema);
  const window: DialogWindow = useWindow(
    () => new DialogWindow({ ...parts, desktop, leave }, request.values),
    view?.name,
  );
  const { committing } = useStore(window.state);

  // Links on window close can still commit, and the opener must get what they do.
  function leave() {
    void window.stop().then(() => onClose(window.committed));
  }

  async function accept() {
    if (await window.press()) leave();
  }

  return (
    <Modal
      opened
      size="xl"
      title={schema.name}
      onClose={leave}
      closeOnClickOutside={false}
      closeOnEscape={false}
      onKeyDown={({ key, target, currentTarget }) => {
        const isOwn = target instanceof HTMLElement && currentTarget.contains(target);
        if (key === 'Escape' && isOwn && !target.matches('[data-mantine-stop-propagation=true]')) leave();
      }}
    >
      <WindowForm window={window} viewId={view?.id} permits={dialogPermits(rights)} />
      <Group justify="flex-end" gap="xs" mt="lg">
        <Button variant="default" onClick={leave}>
          Cancel
        </Button>
        <Button loading={committing} onClick={() => void accept()}>
          OK
        </Button>
      </Group>
    </Modal>
  );
}

/** Resolves once it is closed, with its values if it was committed. */
export async function openDialog(request: WindowRequest, desktop: Desktop): Promise<Values | undefined> {
  const parts = await fetchWindowParts(request.schema);
  return ask((close) => <FormDialog request={request} parts={parts} desktop={desktop} onClose={close} />);
}
