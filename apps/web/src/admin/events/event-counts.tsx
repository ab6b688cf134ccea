import { Alert, SimpleGrid, Text } from '@mantine/core';
import type { EventOutcome, EventStatus } from '@redress/model';
import { IconAlertTriangle } from '@tabler/icons-react';
import { Tile } from '../../ui/frame.js';
import { counted, numberText } from '../../ui/wording.js';
import { outcomes } from './wording.js';

export function EventCountTiles({ status: { counts, obstacle } }: { status: EventStatus }) {
  const tile = (outcome: EventOutcome, label = outcomes[outcome].label) => (
    <Tile
      label={label}
      value={numberText(counts[outcome])}
      alarming={counts[outcome] > 0 && (outcome === 'failed' || outcome === 'dropped')}
    >
      {outcomes[outcome].meaning}
    </Tile>
  );
  const warning = { color: 'yellow', icon: <IconAlertTriangle size={18} />, py: 'xs' };
  return (
    <>
      {obstacle && (
        <Alert {...warning} title="Events are waiting">
          <Text className="verbatim">{obstacle}</Text>
        </Alert>
      )}
      <SimpleGrid cols={{ base: 2, md: 5 }} spacing="xs">
        <Tile label="Received" value={numberText(counts.received)}>
          By all replicas, ever
        </Tile>
        {tile('created', 'New entries')}
        {tile('repeated', 'Repeats')}
        {tile('cleared')}
        {tile('ignored')}
        <Tile label="Waiting" value={numberText(counts.waiting)}>
          Stored, and still to be worked
        </Tile>
        {tile('unmatched')}
        {tile('refused')}
        {tile('failed')}
        {tile('dropped')}
      </SimpleGrid>
      {counts.overflowed > 0 && (
        <Alert {...warning} role="note">
          Besides these, the system lost {counted(counts.overflowed, 'datagram')} before the daemon could read them, as
          its socket was full.
        </Alert>
      )}
    </>
  );
}
