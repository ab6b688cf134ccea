import { Alert, Button, Group } from '@mantine/core';
import type { Peer, PeerState } from '@redress/model';
import { IconKey } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCall } from '../../server/queries.js';
import { DefinitionPages } from '../workflow/editing/definition-pages.js';
import type { KindPages, ToolProps } from '../workflow/editing/kind-pages.js';
import { askForCredential, Credentials } from './credentials.js';
import { PeerForm } from './peer-form.js';
import { Backlog, HealthBadge, healthText, PeerHealth, usePeerStates } from './peer-health.js';
import { PeerTester } from './peer-tester.js';

function Standing({ stored: { name } }: ToolProps<'peer'>) {
  const peer = useCall('getPeer', { name }).data?.peer;
  if (!peer || peer.hasSecret || !peer.enabled) return <PeerHealth peer={name} />;
  return (
    <Alert color="yellow" icon={<IconKey size={18} />} py="xs">
      <Group justify="space-between" gap="xs">
        This peer has no secret yet, so neither side can call the other.
        <Button size="compact-sm" variant="default" onClick={() => void askForCredential(name, 'secret')}>
          Set the secret
        </Button>
      </Group>
    </Alert>
  );
}

export default function PeersPage() {
  const states = new Map(usePeerStates().data?.peers.map((state) => [state.peer, state]));
  const ofState =
    <Shown extends ReactNode>(show: (state: PeerState) => Shown) =>
    ({ name }: Peer) => {
      const state = states.get(name);
      return state ? show(state) : '';
    };

  const pages: KindPages<'peer'> = {
    kind: 'peer',
    purpose: 'The other installs that this one exchanges entries with.',
    columns: [
      { title: 'Health', value: ofState(healthText), cell: ofState((state) => <HealthBadge of={state} />) },
      {
        title: 'Backlog',
        value: ofState(({ waiting, failed }) => waiting + failed),
        cell: ofState((state) => <Backlog of={state} />),
      },
      { title: 'Address', value: ({ address, tls }) => (address ? address + (tls.enabled ? ' (TLS)' : '') : 'None') },
    ],
    enabling: (enabled) => ({ enabled }),
    Form: PeerForm,
    Notice: Standing,
    Tools: PeerTester,
    tab: { label: 'Credentials', Panel: Credentials },
  };
  return <DefinitionPages pages={pages} />;
}
