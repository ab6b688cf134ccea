import { Button, Group, Menu, Modal, Stack, Text, Textarea } from '@mantine/core';
import type { NetworkEvent } from '@redress/model';
import { IconChevronDown } from '@tabler/icons-react';
import { useState } from 'react';
import { ask } from '../../ui/dialogs.js';
import { messagesOf } from '../../ui/messages.js';
import { gistOf, titleOf } from '../events/wording.js';
import { useRecentEvents } from '../optional-daemons.js';
import { alertsIn } from './pasted-alerts.js';
import { takeAsSample } from './samples.js';

const mostOffered = 20;

const Summary = ({ event }: { event: NetworkEvent }) => (
  <>
    <Text truncate>
      {titleOf(event)} from {event.source}
    </Text>
    <Text size="xs" c="dimmed" truncate>
      {gistOf(event)}
    </Text>
  </>
);

function PasteDialog({ source, close }: { source: string; close: (alert?: NetworkEvent) => void }) {
  const [text, setText] = useState('');
  const found = text.trim() === '' ? [] : alertsIn(text, source);
  return (
    <Modal opened title="Paste from Alertmanager" size="lg" onClose={() => close()}>
      <Stack gap="xs">
        <Textarea
          label="The body of a webhook"
          data-autofocus
          rows={8}
          spellCheck={false}
          error={typeof found === 'string' && found}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        {typeof found !== 'string' &&
          found.slice(0, mostOffered).map((alert, at) => (
            <Group key={at} wrap="nowrap" justify="space-between">
              <Stack gap={0} miw={0}>
                <Summary event={alert} />
              </Stack>
              <Button
                variant="light"
                size="xs"
                flex="none"
                aria-label={`Use ${titleOf(alert)}`}
                onClick={() => close(alert)}
              >
                Use
              </Button>
            </Group>
          ))}
      </Stack>
    </Modal>
  );
}

/** Where a sample can come from, other than the keyboard. With `only`, events of the other kind are left out. */
export function SampleSources({ only, source }: { only?: NetworkEvent['kind']; source: string }) {
  const [opened, setOpened] = useState(false);
  const { data, error } = useRecentEvents(opened);
  const recent = (data?.events ?? []).flatMap(({ event }) =>
    event && (only ?? event.kind) === event.kind ? event : [],
  );
  const distinct = [...new Map(recent.map((event) => [JSON.stringify(event), event])).values()];
  const lack = data === undefined ? 'Loading…' : `No ${only ?? 'event'} has come`;

  async function paste() {
    const alert = await ask<NetworkEvent | undefined>((close) => <PasteDialog source={source} close={close} />);
    if (alert) takeAsSample(alert);
  }
  return (
    <Menu position="bottom-end" opened={opened} onChange={setOpened}>
      <Menu.Target>
        <Button variant="default" size="xs" rightSection={<IconChevronDown size={14} />}>
          Take from
        </Button>
      </Menu.Target>
      <Menu.Dropdown mah={360} w="min(360px, 90vw)" style={{ overflowY: 'auto' }}>
        {only !== 'trap' && <Menu.Item onClick={() => void paste()}>The body of a webhook…</Menu.Item>}
        <Menu.Label>Recent events</Menu.Label>
        {distinct.length === 0 && <Menu.Item disabled>{error ? messagesOf(error)[0]?.text : lack}</Menu.Item>}
        {distinct.slice(0, mostOffered).map((event, at) => (
          <Menu.Item key={at} styles={{ itemLabel: { minWidth: 0 } }} onClick={() => takeAsSample(event)}>
            <Summary event={event} />
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
