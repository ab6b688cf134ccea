import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { Described } from '@redress/model';
import { ask } from '../../../ui/dialogs.js';
import { Time } from '../../../ui/wording.js';

const partNames: Readonly<Record<string, string>> = {
  qualification: 'condition',
  elseActions: 'else actions',
  executeOn: 'events',
  displays: 'button',
  source: 'items',
};

const listed = (parts: readonly string[]) =>
  parts.map((part) => partNames[part] ?? part.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)).join(', ');

interface Conflict {
  readonly noun: string;
  readonly latest: Described;
  /** The keys of the draft that each side changed. */
  readonly theirs: readonly string[];
  readonly ours: readonly string[];
}

export function askAboutConflict({ noun, latest, theirs, ours }: Conflict) {
  const both = theirs.filter((part) => ours.includes(part));
  return ask<'cancel' | 'theirs' | 'ours'>((close) => (
    <Modal opened title={`This ${noun} has changed meanwhile`} size="lg" onClose={() => close('cancel')}>
      <Stack>
        <Text className="verbatim">
          {latest.lastChangedBy} saved it on <Time seconds={latest.modifiedTime} />
          {theirs.length > 0 && `, with changes to: ${listed(theirs)}`}.
        </Text>
        <Text>
          {both.length > 0
            ? `If you save, yours replace their changes to: ${listed(both)}. The History tab shows what they did.`
            : 'You changed other parts, so saving keeps both their changes and yours.'}
        </Text>
        <Group justify="flex-end" gap="xs">
          <Button variant="default" data-autofocus onClick={() => close('cancel')}>
            Keep editing
          </Button>
          <Button variant="default" onClick={() => close('theirs')}>
            Discard my changes
          </Button>
          <Button color={both.length > 0 ? 'red' : undefined} onClick={() => close('ours')}>
            {both.length > 0 ? 'Replace their changes' : 'Save my changes too'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  ));
}
