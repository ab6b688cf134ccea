import { Anchor, Badge, Button, Group, Paper, Text } from '@mantine/core';
import { quote, type PeerState } from '@redress/model';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { refresh, useCall } from '../../server/queries.js';
import { confirmed } from '../../ui/dialogs.js';
import { showDone, showFailure } from '../../ui/messages.js';
import { counted, numberText, timeText } from '../../ui/wording.js';

const looks: Record<PeerState['state'], { label: string; color: string }> = {
  unknown: { label: 'Not called yet', color: 'gray' },
  reachable: { label: 'Reachable', color: 'green' },
  unreachable: { label: 'Unreachable', color: 'red' },
  disabled: { label: 'Disabled', color: 'gray' },
};

export const usePeerStates = () => useCall('listPeerStates', {}, { refetchInterval: 3000 });

export const healthText = ({ state }: PeerState): string => looks[state].label;

export const HealthBadge = ({ of }: { of: PeerState }) => (
  <Badge color={looks[of.state].color} title={of.reason} miw="max-content">
    {healthText(of)}
  </Badge>
);

export function Backlog({ of: { peer, waiting, failed, oldestTime } }: { of: PeerState }) {
  const parts = [waiting > 0 && `${numberText(waiting)} waiting`, failed > 0 && `${numberText(failed)} failed`];
  if (waiting + failed === 0) return <Text c="dimmed">Nothing pending</Text>;
  return (
    <div>
      <Anchor component={Link} href={paths.admin('pending', { peer })}>
        {parts.filter(Boolean).join(', ')}
      </Anchor>
      {oldestTime !== undefined && (
        <Text size="xs" c="dimmed">
          Since {timeText(oldestTime)}
        </Text>
      )}
    </div>
  );
}

async function abandon(peer: string): Promise<void> {
  const text =
    'This is for a peer that is gone for ever. Each entry that follows it, or is being handed to it, becomes a master here, and its pending operations are dropped. If the peer comes back, those entries have two masters.';
  if (!(await confirmed({ title: `Abandon ${quote(peer)}?`, text, confirm: 'Abandon', danger: true }))) return;
  const { takenOver, dropped } = await calls.abandonPeer({ peer });
  showDone(`Took over ${counted(takenOver, 'entry', 'entries')}, and dropped ${counted(dropped, 'operation')}.`);
  await refresh('listPeerStates', 'listPendingOperations');
}

/** How one peer was at the last operation, and what waits for it. */
export function PeerHealth({ peer }: { peer: string }) {
  const state = usePeerStates().data?.peers.find((it) => it.peer === peer);
  if (!state) return null;
  const { reason, lastContactTime } = state;
  return (
    <Paper component="section" aria-label={`Health of ${peer}`} withBorder px="md" py="xs">
      <Group gap="4px 16px">
        <HealthBadge of={state} />
        <Text flex="1 1 220px" c="dimmed" className="verbatim">
          {reason && `${reason} `}
          {lastContactTime !== undefined && `Last heard from on ${timeText(lastContactTime)}.`}
        </Text>
        <Backlog of={state} />
        {state.state === 'disabled' && (
          <Button variant="subtle" color="red" size="compact-sm" onClick={() => void abandon(peer).catch(showFailure)}>
            Abandon…
          </Button>
        )}
      </Group>
    </Paper>
  );
}
