import { Badge, Button, Chip, Group, Stack, Table, Text } from '@mantine/core';
import { importResults, type ImportedObject } from '@redress/model';
import { IconChevronDown, IconChevronRight, IconSearch } from '@tabler/icons-react';
import { useMemo, useState } from 'react';
import { capitalised } from '../../ui/capitals.js';
import { Empty } from '../../ui/states.js';
import { numberText } from '../../ui/wording.js';
import { ChoiceBox, type Choice } from '../../ui/row-choice.js';
import { usePageOf } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { matcherOf, SearchBox } from '../../ui/search-box.js';
import { Difference } from './difference.js';
import { keyOf, TitleLink } from './titles.js';

const colors = { created: 'green', changed: 'blue', unchanged: 'gray', unsupported: 'orange', skipped: 'yellow' };

type Test = (object: ImportedObject) => boolean;

const views = new Map<string, Test>([
  ['All', () => true],
  ...importResults.map((result): [string, Test] => [capitalised(result), (object) => object.result === result]),
  ['With remarks', ({ remarks }) => remarks.length > 0],
]);

function ObjectRow({ object, choice }: { object: ImportedObject; choice: Choice<string> | undefined }) {
  const [open, setOpen] = useState(false);
  const { kind, name, result, remarks, difference } = object;
  const isInUse = result !== 'unsupported' && result !== 'skipped';
  return (
    <Table.Tr>
      {choice && (
        <Table.Td valign="top" pr={0} pt={11}>
          <ChoiceBox label={`Import ${kind} ${name}`} choice={choice} keys={[keyOf(object)]} />
        </Table.Td>
      )}
      <Table.Td>
        <Stack gap={4}>
          <Group gap="2px 10px">
            <Badge color={colors[result]} w={96}>
              {capitalised(result)}
            </Badge>
            <Text flex="1 1 180px">
              <Text span c="dimmed">
                {capitalised(kind)}{' '}
              </Text>
              <TitleLink title={object} exists={!choice && isInUse} />
            </Text>
            {difference && (
              <Button
                variant="subtle"
                color="gray"
                size="compact-xs"
                aria-expanded={open}
                leftSection={open ? <IconChevronDown size={14} /> : <IconChevronRight size={14} />}
                onClick={() => setOpen(!open)}
              >
                Differences
              </Button>
            )}
          </Group>
          {remarks.map((remark, at) => (
            <Text key={at} size="xs" c="dimmed" pl={{ sm: 106 }} className="verbatim">
              {remark}
            </Text>
          ))}
          {open && difference && <Difference difference={difference} />}
        </Stack>
      </Table.Td>
    </Table.Tr>
  );
}

interface ImportReportProps {
  readonly objects: readonly ImportedObject[];
  /** By `keyOf`. Unset once the import is made. */
  readonly choice?: Choice<string>;
}

export function ImportReport({ objects, choice }: ImportReportProps) {
  const [typed, setTyped] = useState('');
  const [view, setView] = useState('All');
  const found = useMemo(() => {
    const [matches, isInView] = [matcherOf(typed), views.get(view)];
    return objects.filter((it) => isInView?.(it) && matches(it.kind, it.name, ...it.remarks));
  }, [objects, typed, view]);
  const { shown, pager } = usePageOf(found, `${view} ${typed}`);

  const head = choice && (
    <>
      <Table.Th w={1} pr={0}>
        <ChoiceBox label="Import all that are listed" choice={choice} keys={found.map(keyOf)} />
      </Table.Th>
      <Table.Th>What the import would do</Table.Th>
    </>
  );
  return (
    <>
      <Group gap="xs">
        <SearchBox label="Search the report" value={typed} onChange={setTyped} />
        <Group gap={6} role="radiogroup" aria-label="Result">
          {Array.from(views, ([label, test]) => {
            const count = objects.filter(test).length;
            return (
              (count > 0 || label === view) && (
                <Chip
                  key={label}
                  type="radio"
                  name="result"
                  size="xs"
                  checked={label === view}
                  onChange={() => setView(label)}
                >
                  {label} {numberText(count)}
                </Chip>
              )
            );
          })}
        </Group>
      </Group>
      <Frame>
        {found.length === 0 ? (
          <Empty icon={IconSearch} title="No object matches" />
        ) : (
          <Rows label="Objects" head={head}>
            {shown.map((object, at) => (
              <ObjectRow key={`${at} ${keyOf(object)}`} object={object} choice={choice} />
            ))}
          </Rows>
        )}
      </Frame>
      {pager}
    </>
  );
}
