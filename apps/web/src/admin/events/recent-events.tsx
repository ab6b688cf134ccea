import { Badge, Box, Button, Group, Select, Switch, Table, Text } from '@mantine/core';
import { eventOutcomes, type NetworkEvent, type RecentEvent } from '@redress/model';
import { IconFlask, IconPlus, IconRadar2 } from '@tabler/icons-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../../paths.js';
import { useCall } from '../../server/queries.js';
import { Frame, Rows } from '../../ui/frame.js';
import { useQueryPart } from '../../ui/page-query.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted, Time } from '../../ui/wording.js';
import { DefinitionLink } from '../definition-link.js';
import { refetchInterval } from '../optional-daemons.js';
import { EntryLink } from '../server/queue-links.js';
import { takeAsSample } from '../translations/samples.js';
import { gistOf, outcomes, titleOf } from './wording.js';

function Uses({ event }: { event: NetworkEvent }) {
  const [, navigate] = useLocation();
  const leadingTo = (path: string) => () => {
    takeAsSample(event);
    navigate(path);
  };
  const button = { variant: 'subtle', size: 'compact-sm', fw: 500 };
  const name = `${titleOf(event)} from ${event.source}`;
  return (
    <>
      <Button
        {...button}
        aria-label={`Try ${name}`}
        leftSection={<IconFlask size={14} />}
        onClick={leadingTo(paths.admin('translations'))}
      >
        Try
      </Button>
      <Button
        {...button}
        aria-label={`Make a translation from ${name}`}
        leftSection={<IconPlus size={14} />}
        onClick={leadingTo(paths.newDefinition('translations', { from: 'sample' }))}
      >
        Make a translation
      </Button>
    </>
  );
}

const EventRow = ({ time, source, event, outcome, count, translation, schema, entryId, reason }: RecentEvent) => (
  <Table.Tr>
    <Table.Td>
      <Group gap="4px 16px" align="start">
        <Badge color={outcomes[outcome].color} w={92} mt={1}>
          {outcomes[outcome].label}
        </Badge>
        <Box flex="1 1 220px" className="verbatim">
          <Text fw={500} lineClamp={2}>
            {event && `${titleOf(event)} from `}
            {source}
          </Text>
          <Text size="xs" lineClamp={1}>
            {event && gistOf(event)}
          </Text>
          <Text size="xs" c="dimmed">
            <Time seconds={time} />
            {count > 1 && ` · the last of ${counted(count, 'event')}`}
          </Text>
        </Box>
        <Box flex="1 1 220px" className="verbatim">
          <Text>{schema && <EntryLink schema={schema} entryId={entryId} />}</Text>
          <Text>{reason}</Text>
          {translation && <DefinitionLink kind="translation" name={translation} size="xs" fw={400} />}
        </Box>
        <Group gap={0} w={236} wrap="nowrap">
          {event && <Uses event={event} />}
        </Group>
      </Group>
    </Table.Td>
  </Table.Tr>
);

/** Events have no ids. With these keys a row keeps the focus, and its event, when others come in above it. */
function keyed(events: readonly RecentEvent[]): (readonly [string, RecentEvent])[] {
  const seen = new Map<string, number>();
  return events.map((event) => {
    const text = JSON.stringify(event);
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return [`${seen.get(text)} ${text}`, event];
  });
}

export function RecentEvents() {
  const [show, setShow] = useQueryPart('show');
  const [live, setLive] = useState(true);
  const outcome = eventOutcomes.find((each) => each === show);
  const listed = useCall('listRecentEvents', { outcome }, live ? { refetchInterval } : { staleTime: Infinity });
  const actions = (
    <Group gap="md">
      <Switch size="xs" label="Live" checked={live} onChange={({ target }) => setLive(target.checked)} />
      <Select
        size="xs"
        w={160}
        aria-label="Only this outcome"
        placeholder="Any outcome"
        clearable
        data={Object.entries(outcomes).map(([value, { label }]) => ({ value, label }))}
        value={outcome ?? null}
        onChange={(chosen) => setShow(chosen ?? undefined)}
      />
    </Group>
  );
  return (
    <Frame title="Recent events" description="Newest first. The last 100 of each outcome are kept." actions={actions}>
      <Loaded query={listed}>
        {({ events }) =>
          events.length === 0 ? (
            <Empty icon={IconRadar2} title={outcome ? 'There is no such event' : 'No event has come yet'}>
              {!outcome && 'The tab “Listeners” shows how to hook up a sender.'}
            </Empty>
          ) : (
            <Rows label="Recent events">
              {keyed(events).map(([key, event]) => (
                <EventRow key={key} {...event} />
              ))}
            </Rows>
          )
        }
      </Loaded>
    </Frame>
  );
}
