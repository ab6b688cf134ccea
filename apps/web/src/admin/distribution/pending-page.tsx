import { Button, Group, SegmentedControl, Select, Table, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ListPendingOperations, PendingChoice } from '@redress/model';
import { IconBan, IconCircleCheck, IconPlayerPlay } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { refresh, useCall } from '../../server/queries.js';
import { confirmed } from '../../ui/dialogs.js';
import { Frame, Rows } from '../../ui/frame.js';
import { Refused, showDone, showMessages } from '../../ui/messages.js';
import { usePageQuery } from '../../ui/page-query.js';
import { Page } from '../../ui/page.js';
import { usePageTokens, usualPageSize } from '../../ui/paging.js';
import { SchemaPicker } from '../../ui/pickers.js';
import { ChoiceBox, withMembers, type Choice } from '../../ui/row-choice.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { PeerHealth, usePeerStates } from './peer-health.js';
import { PendingRow } from './pending-row.js';

const ifCancelled =
  'They are never sent, so a copy can stay outdated. A hand-over that has begun is undone once the peer answers, unless the peer has the entry by then.';

function Operations({ filter }: { filter: ListPendingOperations }) {
  const { peer, schema, entryId, onlyFailed } = filter;
  const { pageToken, pagerTo } = usePageTokens();
  const request = { ...filter, pageSize: usualPageSize, pageToken };
  const listed = useCall('listPendingOperations', request, { refetchInterval: 3000 });
  const listedIds = listed.data?.operations.map(({ id }) => id) ?? [];

  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const choice: Choice<string> = {
    has: (id) => ticked.has(id),
    set: (keys, chosen) => setTicked(withMembers(ticked, keys, chosen)),
  };
  // The server narrows "all" only by peer and failure. And ticked ones that finish must not widen the buttons to all.
  const all = ticked.size === 0 && !schema && !entryId;
  const ids = listedIds.filter((id) => ticked.size === 0 || ticked.has(id));
  const chosen: PendingChoice = all ? { ids: [], all, peer, onlyFailed } : { ids };
  const which = all ? `all${onlyFailed ? ' failed' : ''}` : counted(ids.length, 'operation');

  const act = useMutation({
    async mutationFn({ deed, on }: { deed: 'run' | 'cancel'; on: PendingChoice }) {
      const call = deed === 'run' ? calls.retryPendingOperations : calls.cancelPendingOperations;
      const { count, messages } = await call(on);
      showDone(`${deed === 'run' ? 'Queued' : 'Cancelled'} ${counted(count, 'operation')}.`);
      showMessages(messages);
      setTicked(new Set());
    },
    onSettled: () => refresh('listPendingOperations', 'listPeerStates'),
  });
  async function cancel(): Promise<void> {
    const title = `Cancel ${all ? `${which} operations${peer ? ` for ${peer}` : ''}` : which}?`;
    const question = { title, text: ifCancelled, confirm: 'Cancel them', decline: 'Keep them', danger: true };
    if (await confirmed(question)) act.mutate({ deed: 'cancel', on: chosen });
  }

  const button = { variant: 'default', size: 'xs', disabled: act.isPending || ids.length === 0 };
  const actions = (
    <Group gap="xs">
      {ticked.size > 0 && (
        <Button variant="subtle" size="xs" onClick={() => setTicked(new Set())}>
          Choose none
        </Button>
      )}
      <Button {...button} leftSection={<IconBan size={14} />} onClick={() => void cancel()}>
        Cancel {which}
      </Button>
      <Button
        {...button}
        leftSection={<IconPlayerPlay size={14} />}
        onClick={() => act.mutate({ deed: 'run', on: chosen })}
      >
        {onlyFailed ? `Retry ${which}` : `Run ${which} now`}
      </Button>
    </Group>
  );
  const head = (
    <>
      <Table.Th w={1} pr={0}>
        <ChoiceBox label="Choose all on this page" choice={choice} keys={listedIds} />
      </Table.Th>
      <Table.Th>Oldest first</Table.Th>
    </>
  );
  const isNarrowed = Object.values(filter).some(Boolean);
  return (
    <>
      <Refused error={act.error ?? (listed.data && listed.error)} />
      <Loaded query={listed}>
        {({ operations, nextPageToken }) => (
          <>
            {operations.length === 0 ? (
              <Frame>
                <Empty
                  icon={IconCircleCheck}
                  color="green"
                  title={isNarrowed ? 'No such operation is pending' : 'Nothing is pending'}
                >
                  Transfers, updates, returns and deletes wait here until the peer has taken them.
                </Empty>
              </Frame>
            ) : (
              <Frame title="Operations" actions={actions}>
                <Rows label="Pending operations" head={head}>
                  {operations.map((operation) => (
                    <PendingRow
                      key={operation.id}
                      operation={operation}
                      choice={choice}
                      onRun={() => act.mutate({ deed: 'run', on: { ids: [operation.id] } })}
                    />
                  ))}
                </Rows>
              </Frame>
            )}
            {pagerTo(nextPageToken)}
          </>
        )}
      </Loaded>
    </>
  );
}

export default function PendingPage() {
  const query = usePageQuery();
  const [peer, schema] = [query.text('peer') || undefined, query.text('schema') || undefined];
  const [entryId] = useDebouncedValue(query.text('entry').trim() || undefined, 200);
  const filter = { peer, schema, entryId, onlyFailed: query.text('show') === 'failed' };
  const peers = usePeerStates().data?.peers.map((state) => state.peer) ?? [];
  const narrow = { flex: '1 1 150px', maw: 220 };

  return (
    <Page title="Pending operations" description="What is still to be done at a peer. The list stays up to date.">
      <Group gap="xs">
        <SegmentedControl
          aria-label="Operations to show"
          data={[
            { value: 'all', label: 'All' },
            { value: 'failed', label: 'Only failed' },
          ]}
          value={filter.onlyFailed ? 'failed' : 'all'}
          onChange={(show) => query.change({ show: show === 'all' ? '' : show })}
        />
        <Select
          {...narrow}
          aria-label="Only this peer"
          placeholder="Any peer"
          clearable
          data={[...new Set(peer ? [...peers, peer] : peers)]}
          value={peer ?? null}
          onChange={(chosen) => query.change({ peer: chosen ?? '' })}
        />
        <SchemaPicker
          {...narrow}
          aria-label="Only this schema"
          placeholder="Any schema"
          clearable
          value={schema}
          onChange={(chosen) => query.change({ schema: chosen })}
        />
        <TextInput
          {...narrow}
          type="search"
          aria-label="Only this entry id"
          placeholder="Any entry id"
          value={query.text('entry')}
          onChange={({ target }) => query.change({ entry: target.value }, { replace: true })}
        />
      </Group>
      {peer && <PeerHealth peer={peer} />}
      <Operations key={JSON.stringify(filter)} filter={filter} />
    </Page>
  );
}
