import { Button, Chip, Group, SegmentedControl, Select, Stack, Text } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import type { Schema } from '@redress/model';
import { IconFlask, IconPlus, IconSitemap } from '@tabler/icons-react';
import { lazy, Suspense, useMemo } from 'react';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { capitalised } from '../../ui/capitals.js';
import { useQueryPart } from '../../ui/page-query.js';
import { Empty, Loaded, Loading } from '../../ui/states.js';
import { kinds } from '../kinds.js';
import { useAllWorkflow, type AllWorkflow } from './all-workflow.js';
import { LaneList } from './lane-list.js';
import { lanesOf, sizeOf, stopsOf, type Lane } from './lanes.js';

const LaneDiagram = lazy(() => import('./lane-diagram.js'));

const mostChips = 24;
const largestDiagram = 200;
const groups = ['On the server', 'In the window'] as const;

function LanePicker({ lanes, value, onChange }: { lanes: Lane[]; value: string; onChange: (key: string) => void }) {
  const data = groups
    .map((group) => ({
      group,
      items: lanes
        .filter((lane) => lane.group === group)
        .map(({ key, label, rules }) => ({ value: key, label: `${label} (${rules.length})` })),
    }))
    .filter(({ items }) => items.length > 0);

  if (lanes.length > mostChips) {
    const choose = (key: string | null) => key && onChange(key);
    return <Select label="Operation or event" searchable maw={420} data={data} value={value} onChange={choose} />;
  }
  return (
    <Stack gap={6} role="radiogroup" aria-label="Operation or event">
      {data.map(({ group, items }) => (
        <Group key={group} gap={6} align="baseline">
          <Text size="xs" c="dimmed" w={{ base: '100%', sm: 88 }}>
            {group}
          </Text>
          <Group gap={6} flex={1}>
            {items.map((item) => (
              <Chip
                key={item.value}
                type="radio"
                name="lane"
                size="xs"
                checked={item.value === value}
                onChange={() => onChange(item.value)}
              >
                {item.label}
              </Chip>
            ))}
          </Group>
        </Group>
      ))}
    </Stack>
  );
}

function Lanes({ schema, all }: { schema: Schema; all: AllWorkflow }) {
  const [key, setKey] = useQueryPart('on');
  const [shape, setShape] = useQueryPart('as');
  const isNarrow = useMediaQuery('(max-width: 48em)', false, { getInitialValueInEffect: false });
  const lanes = useMemo(() => lanesOf(schema, all), [schema, all]);
  const lane = lanes.find((each) => each.key === key) ?? lanes[0];
  const stops = useMemo(() => (lane ? stopsOf(lane, schema, all) : []), [lane, schema, all]);

  const additions = (['filter', 'activeLink', 'escalation'] as const).map((kind) => (
    <Button
      key={kind}
      component={Link}
      href={paths.newDefinition(kinds[kind].area, { schema: schema.name })}
      variant="default"
      size="xs"
      leftSection={<IconPlus size={14} />}
      aria-label={`New ${kinds[kind].noun}`}
    >
      {capitalised(kinds[kind].noun)}
    </Button>
  ));
  if (!lane) {
    return (
      <Empty icon={IconSitemap} title="No workflow runs on this schema" action={<Group gap="xs">{additions}</Group>}>
        Filters act on the server, active links in the form, and escalations on a schedule.
      </Empty>
    );
  }

  const isTooLarge = sizeOf(stops) + lane.sources.length > largestDiagram;
  const shown = isTooLarge || (shape ? shape === 'list' : isNarrow) ? 'list' : 'diagram';
  return (
    <Stack>
      <LanePicker lanes={lanes} value={lane.key} onChange={setKey} />
      <Group justify="space-between" gap="xs">
        <SegmentedControl
          size="xs"
          aria-label="Show as"
          value={shown}
          onChange={setShape}
          data={[
            { value: 'diagram', label: isTooLarge ? 'Too large for a diagram' : 'Diagram', disabled: isTooLarge },
            { value: 'list', label: 'List' },
          ]}
        />
        <Group gap="xs">
          <Button
            component={Link}
            href={paths.admin('dry-run', { schema: schema.name })}
            variant="default"
            size="xs"
            leftSection={<IconFlask size={14} />}
          >
            Dry run
          </Button>
          {additions}
        </Group>
      </Group>
      {shown === 'list' ? (
        <LaneList key={lane.key} lane={lane} stops={stops} />
      ) : (
        <Suspense fallback={<Loading />}>
          <LaneDiagram key={lane.key} lane={lane} stops={stops} />
        </Suspense>
      )}
    </Stack>
  );
}

/** What runs on a schema for each operation and event, and what that leads to. */
export function WorkflowMap({ schema }: { schema: Schema }) {
  return <Loaded query={useAllWorkflow()}>{(all) => <Lanes schema={schema} all={all} />}</Loaded>;
}
