import { Button, Group, Modal, Radio, Stack } from '@mantine/core';
import type { DistributedMapping, Outcome } from '@redress/model';
import { IconArrowBackUp, IconCopyOff, IconCrown, IconSend } from '@tabler/icons-react';
import { useState } from 'react';
import { destinationOf, modes } from '../../admin/distribution/wording.js';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { identity } from '../../session/session.js';
import { ask, confirmed } from '../../ui/dialogs.js';
import { showDone, showFailure, showMessages } from '../../ui/messages.js';
import { counted } from '../../ui/wording.js';
import type { FormCommand } from '../form-menu.js';
import type { EntryWindow } from '../windows/entry-window.js';
import { isMaster, type Distribution } from './distribution.js';

interface TransferProps {
  readonly entryId: string;
  readonly mappings: readonly DistributedMapping[];
  readonly close: (mapping: string | undefined) => void;
}

function TransferDialog({ entryId, mappings, close }: TransferProps) {
  const [chosen, setChosen] = useState((mappings.find(({ isDefault }) => isDefault) ?? mappings[0])?.name);
  return (
    <Modal opened title={`Transfer ${entryId}`} onClose={() => close(undefined)}>
      <Stack>
        <Radio.Group label="By the mapping" value={chosen} onChange={setChosen}>
          <Stack gap="sm" mt="xs">
            {mappings.map((mapping) => (
              <Radio
                key={mapping.name}
                value={mapping.name}
                label={mapping.name}
                description={`To ${destinationOf(mapping)}. ${modes[mapping.transferMode].meaning}`}
                data-autofocus={mapping.name === chosen || undefined}
              />
            ))}
          </Stack>
        </Radio.Group>
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => close(undefined)}>
            Cancel
          </Button>
          <Button onClick={() => close(chosen)}>Transfer</Button>
        </Group>
      </Stack>
    </Modal>
  );
}

async function report(call: Promise<Outcome>, done: string): Promise<void> {
  try {
    showMessages((await call).messages);
    showDone(done);
  } catch (thrown) {
    showFailure(thrown);
  }
  await refresh('getCustody');
}

/** What is typed would not travel with the entry, and could not be saved after it has left. */
async function isSaved(window: EntryWindow): Promise<boolean> {
  if (!window.isChanged()) return true;
  const text = 'Only what is saved goes to the peer.';
  if (await confirmed({ title: 'Save your changes first?', text, confirm: 'Save' })) await window.press();
  return !window.isChanged();
}

/** What an administrator can do with an entry among installs. */
export function custodyCommands(window: EntryWindow, distribution: Distribution): (FormCommand | false)[] {
  if (!identity().administrator || window.standing.get().gone) return [];
  const { custody, mappings } = distribution;
  const { entryId } = window;
  const schema = window.schema.name;
  const chosen = { schema, entryIds: [entryId] };
  const [formerOwner, copies] = [custody?.returnsTo?.peer, custody?.copies ?? []];

  async function transfer() {
    if (!(await isSaved(window))) return;
    const mapping = await ask<string | undefined>((close) => <TransferDialog {...{ entryId, mappings, close }} />);
    if (mapping) await report(calls.transferEntries({ ...chosen, mapping }), 'The transfer is queued');
  }
  async function giveBack(peer: string) {
    const text = `${peer} gets the master back, and the entry can no longer be changed here.`;
    if (!(await isSaved(window))) return;
    if (!(await confirmed({ title: `Return ${entryId} to ${peer}?`, text, confirm: 'Return' }))) return;
    await report(calls.returnEntries(chosen), 'The return is queued');
  }
  async function deleteCopies() {
    const title = `Delete ${counted(copies.length, 'copy', 'copies')} of ${entryId}?`;
    const text = `This deletes at ${[...new Set(copies.map(({ peer }) => peer))].join(', ')}. The entry here stays.`;
    if (!(await confirmed({ title, text, confirm: 'Delete', danger: true }))) return;
    await report(calls.deleteCopies(chosen), 'The deletion is queued');
  }
  async function takeOver() {
    const text =
      'It becomes a master without asking any peer. This is for when the real one is lost: if that still exists, the two go separate ways.';
    if (!(await confirmed({ title: `Take over ${entryId}?`, text, confirm: 'Take over', danger: true }))) return;
    await report(calls.takeOverEntry({ schema, entryId }), 'This entry is now a master');
  }

  if (!isMaster(distribution)) return [{ label: 'Take over', icon: IconCrown, danger: true, run: takeOver }];
  return [
    mappings.length > 0 && { label: 'Transfer to a peer', icon: IconSend, run: transfer },
    formerOwner !== undefined && {
      label: `Return to ${formerOwner}`,
      icon: IconArrowBackUp,
      run: () => giveBack(formerOwner),
    },
    copies.length > 0 && { label: 'Delete its copies', icon: IconCopyOff, danger: true, run: deleteCopies },
  ];
}
