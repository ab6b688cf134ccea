import { Badge, Box, Button, Group, Stack, Table, Text } from '@mantine/core';
import { limits, refusal, type Translation } from '@redress/model';
import { byTurn } from '@redress/workflow';
import { IconArrowDown, IconArrowUp, IconPlus, IconSearch } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { queryClient, refresh } from '../../server/queries.js';
import { useCommands } from '../../shell/commands.js';
import { capitalised } from '../../ui/capitals.js';
import { Frame, Rows } from '../../ui/frame.js';
import { InPortions } from '../../ui/in-portions.js';
import { showFailure } from '../../ui/messages.js';
import { useQueryPart } from '../../ui/page-query.js';
import { Page } from '../../ui/page.js';
import { matcherOf, SearchBox } from '../../ui/search-box.js';
import { Empty, Loaded } from '../../ui/states.js';
import { ToolButton } from '../../ui/tool-button.js';
import { WithAside } from '../../ui/with-aside.js';
import { DefinitionLink } from '../definition-link.js';
import { kinds } from '../kinds.js';
import { definitionsQuery, useDefinitions } from '../workflow/definition-calls.js';
import { DefinitionMenu } from '../workflow/editing/definition-menu.js';
import { EnabledSwitch } from '../workflow/editing/kind-list.js';
import { useSample } from './samples.js';
import { TrialPanel } from './trial-panel.js';
import { useTrial, type Trial } from './trials.js';
import { swapOf } from './turns.js';

export const enabling = (enabled: boolean) => ({ enabled });

function whenText({ event, conditions }: Translation): string {
  const terms = conditions.map(
    ({ part, patterns }) => `${part} is ${patterns.map((it) => it || 'empty').join(' or ')}`,
  );
  return terms.length === 0 ? `Any ${event}` : `${capitalised(event)}s whose ${terms.join(', and ')}`;
}

const thenText = ({ action, schema }: Translation): string =>
  ({ create: `Makes an entry in ${schema}`, clear: `Clears an entry in ${schema}`, ignore: 'Ignores them' })[action];

/** Goes by the orders as they are now, which someone else may have changed. */
async function move({ name, by }: { name: string; by: -1 | 1 }): Promise<void> {
  const all = (await queryClient.query({ ...definitionsQuery('translation'), staleTime: 0 })).toSorted(byTurn);
  const place = all.findIndex((each) => each.name === name);
  if (place < 0 || !all[place + by]) return;
  const steps = swapOf(all, Math.min(place, place + by));
  if (!steps) {
    const text = `The orders from 0 to ${limits.filterOrder} leave no room for this move. Set the order in the editor.`;
    throw refusal('pastLimit', text);
  }
  for (const step of steps) await calls.setTranslation({ name: step.name, changes: { order: step.order } });
}

function InTurn({ translations, tried }: { translations: readonly Translation[]; tried: Trial['data'] }) {
  const [find, setFind] = useQueryPart('find');
  const moving = useMutation({
    scope: { id: 'move' },
    mutationFn: move,
    onError: showFailure,
    onSettled: () => refresh(),
  });
  const all = translations.toSorted(byTurn);
  const matches = matcherOf(find);
  const found = all.filter((each) => matches(each.name, whenText(each), thenText(each), each.helpText));
  const reasons = new Map(tried?.passed.map(({ translation, reason }) => [translation, reason]));

  function rowOf(translation: Translation) {
    const { name, order, enabled } = translation;
    // A move past rows that the search hides would seem to do nothing.
    const mover = (by: -1 | 1) =>
      found.length === all.length && all.at(by < 0 ? 0 : -1) !== translation && (() => moving.mutate({ name, by }));
    return (
      <Table.Tr key={name} style={{ verticalAlign: 'top' }}>
        <Table.Td w={1} pr={0} c="dimmed" ta="end">
          {order}
        </Table.Td>
        <Table.Td>
          <Group gap="4px 16px" align="start">
            <Box flex="1 1 240px" className="verbatim">
              <Group gap="2px 8px">
                <DefinitionLink kind="translation" name={name} />
                {tried?.match?.translation === name && <Badge color="green">Takes the sample</Badge>}
              </Group>
              <Text lineClamp={3}>
                {whenText(translation)}. {thenText(translation)}.
              </Text>
              <Text size="xs" c="dimmed">
                {reasons.has(name) && `Not for the sample: ${reasons.get(name)}`}
              </Text>
            </Box>
            <Group gap={2} wrap="nowrap">
              <ToolButton label={`Move ${name} up`} icon={IconArrowUp} onClick={mover(-1)} />
              <ToolButton label={`Move ${name} down`} icon={IconArrowDown} onClick={mover(1)} />
              <Box px={6}>
                <EnabledSwitch kind="translation" name={name} enabled={enabled} enabling={enabling} />
              </Box>
              <DefinitionMenu kind="translation" name={name} />
            </Group>
          </Group>
        </Table.Td>
      </Table.Tr>
    );
  }

  if (all.length === 0) {
    return (
      <Frame>
        <Empty icon={kinds.translation.icon} title="There are no translations yet">
          Until there is one, events are only counted.
        </Empty>
      </Frame>
    );
  }
  const head = (
    <>
      <Table.Th pr={0}>Order</Table.Th>
      <Table.Th>The first that matches takes the event</Table.Th>
    </>
  );
  return (
    <Stack gap="sm">
      <Group>
        <SearchBox label="Search the translations" value={find} onChange={setFind} />
      </Group>
      <InPortions items={found}>
        {(shown) => (
          <Frame>
            {shown.length === 0 ? (
              <Empty icon={IconSearch} title="No translation has these words" />
            ) : (
              <Rows label="Translations" head={head}>
                {shown.map(rowOf)}
              </Rows>
            )}
          </Frame>
        )}
      </InPortions>
    </Stack>
  );
}

export function TranslationList() {
  const [, navigate] = useLocation();
  const query = useDefinitions('translation');
  const sample = useSample();
  const trial = useTrial(sample);
  const newPath = paths.newDefinition('translations');
  useCommands([{ label: 'New translation', icon: IconPlus, keys: 'N', run: () => navigate(newPath) }]);
  const newButton = (
    <Button component={Link} href={newPath} leftSection={<IconPlus size={16} />}>
      New translation
    </Button>
  );
  return (
    <Page
      title="Translations"
      description="What becomes of traps and alerts. A change applies to the next event."
      actions={newButton}
    >
      <Loaded query={query}>
        {(all) => (
          <WithAside aside={<TrialPanel sample={sample} trial={trial} />}>
            <InTurn translations={all} tried={trial.data} />
          </WithAside>
        )}
      </Loaded>
    </Page>
  );
}
