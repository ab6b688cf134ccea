import { Badge, Button, Group, Modal, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { quote, type PeerCredentials } from '@redress/model';
import { IconCheck, IconCopy, IconDice5 } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { refresh, useCall } from '../../server/queries.js';
import { capitalised } from '../../ui/capitals.js';
import { ask, confirmed } from '../../ui/dialogs.js';
import { Refused, showDone, showFailure, showMessages } from '../../ui/messages.js';
import { Panel } from '../../ui/panel.js';
import { Loaded } from '../../ui/states.js';
import type { ToolProps } from '../workflow/editing/kind-pages.js';
import { pemInput } from './peer-form.js';

type Credential = keyof PeerCredentials;

const wording = {
  secret: {
    noun: 'secret',
    meaning: 'Both installs hold the same one, and know each other by it.',
    without: 'Neither side can call the other until it has one again.',
  },
  clientKey: {
    noun: 'client key',
    meaning: 'The key of the client certificate, for a peer that asks for one.',
    without: 'This install can then no longer show its client certificate.',
  },
} satisfies Record<Credential, unknown>;

const randomSecret = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => byte.toString(16).padStart(2, '0')).join('');

async function store(name: string, credential: Credential, value: string): Promise<void> {
  const { messages } = await calls.setPeerCredentials({ name, [credential]: value });
  showDone(`${value ? 'Saved' : 'Removed'} the ${wording[credential].noun}.`);
  showMessages(messages);
  await refresh();
}

function SecretInput({ value, onChange }: { value: string; onChange: (value: string) => void }) {
  const { copy, copied, error } = useClipboard();
  const small = { variant: 'default', size: 'xs' };
  return (
    <>
      <TextInput
        label="Secret"
        description="Paste the one that the other install has, or generate one to take there."
        error={error && 'The browser does not let this page copy. Select the secret, and copy it yourself.'}
        autoComplete="off"
        spellCheck={false}
        data-autofocus
        styles={pemInput.styles}
        value={value}
        onChange={({ target }) => onChange(target.value.trim())}
      />
      <Group gap="xs">
        <Button {...small} leftSection={<IconDice5 size={14} />} onClick={() => onChange(randomSecret())}>
          Generate
        </Button>
        <Button
          {...small}
          leftSection={copied ? <IconCheck size={14} /> : <IconCopy size={14} />}
          disabled={!value}
          onClick={() => copy(value)}
        >
          {copied ? 'Copied' : 'Copy'}
        </Button>
      </Group>
    </>
  );
}

function CredentialDialog({ name, credential, close }: { name: string; credential: Credential; close: () => void }) {
  const { noun } = wording[credential];
  const [value, setValue] = useState('');
  // No cache is to keep what was typed.
  const save = useMutation({ mutationFn: () => store(name, credential, value), onSuccess: close, gcTime: 0 });
  return (
    <Modal opened title={`The ${noun} for ${name}`} size="lg" onClose={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        <Stack gap="sm">
          {credential === 'secret' ? (
            <SecretInput value={value} onChange={setValue} />
          ) : (
            <Textarea
              {...pemInput}
              rows={8}
              label="Client key"
              description="PEM, without a passphrase."
              data-autofocus
              value={value}
              onChange={({ target }) => setValue(target.value)}
            />
          )}
          <Text fw={500}>Once it is saved, it is never shown again.</Text>
          <Refused error={save.error} />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Button type="submit" disabled={value.trim() === ''} loading={save.isPending}>
              Save the {noun}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

export const askForCredential = (name: string, credential: Credential): Promise<null> =>
  ask((close) => <CredentialDialog name={name} credential={credential} close={() => close(null)} />);

function CredentialPanel({ name, credential, isSet }: { name: string; credential: Credential; isSet: boolean }) {
  const { noun, meaning, without } = wording[credential];
  async function remove() {
    const [title, text] = [`Remove the ${noun} of ${quote(name)}?`, `${without} No rollback brings it back.`];
    if (await confirmed({ title, text, confirm: 'Remove', danger: true })) await store(name, credential, '');
  }
  return (
    <Panel
      title={capitalised(noun)}
      description={meaning}
      actions={<Badge color={isSet ? 'green' : 'gray'}>{isSet ? 'Set' : 'Not set'}</Badge>}
    >
      <Group gap="xs">
        <Button variant="default" onClick={() => void askForCredential(name, credential)}>
          {isSet ? 'Replace' : 'Set'} the {noun}
        </Button>
        {isSet && (
          <Button variant="subtle" color="red" onClick={() => void remove().catch(showFailure)}>
            Remove the {noun}
          </Button>
        )}
      </Group>
    </Panel>
  );
}

export const Credentials = ({ stored: { name } }: ToolProps<'peer'>) => (
  <Loaded query={useCall('getPeer', { name })}>
    {({ peer }) => (
      <Stack maw={720}>
        <Text c="dimmed">They are stored sealed, and no page, export or history shows them.</Text>
        <CredentialPanel name={name} credential="secret" isSet={peer.hasSecret} />
        <CredentialPanel name={name} credential="clientKey" isSet={peer.hasClientKey} />
      </Stack>
    )}
  </Loaded>
);
