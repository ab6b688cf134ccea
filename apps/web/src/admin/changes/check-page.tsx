import { Badge, Button, Group, SegmentedControl, Table, Text } from '@mantine/core';
import type { CheckFinding } from '@redress/model';
import { IconCircleCheck, IconRefresh, IconSearch } from '@tabler/icons-react';
import { useCall } from '../../server/queries.js';
import { useCommands } from '../../shell/commands.js';
import { capitalised } from '../../ui/capitals.js';
import { Refused } from '../../ui/messages.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { usePageQuery } from '../../ui/page-query.js';
import { usePageOf } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { matcherOf, SearchBox } from '../../ui/search-box.js';
import { TitleLink } from './titles.js';

const topics: Record<CheckFinding['topic'], string> = {
  reference: 'Broken reference',
  type: 'Types that do not fit',
  loop: 'Loop',
  index: 'Index',
  other: 'Other',
};

function Findings({ findings }: { findings: readonly CheckFinding[] }) {
  const query = usePageQuery();
  const [typed, severity] = [query.text('q'), query.text('severity')];
  const matches = matcherOf(typed);
  const found = findings.filter(
    (it) => (!severity || it.severity === severity) && matches(it.kind, it.name, it.text, topics[it.topic]),
  );
  const { shown, pager } = usePageOf(found, `${severity} ${typed}`);
  const option = (value: CheckFinding['severity']) => ({
    value,
    label: counted(findings.filter((it) => it.severity === value).length, value),
  });

  return (
    <>
      <Group gap="xs">
        <SearchBox label="Search the findings" value={typed} onChange={(q) => query.change({ q }, { replace: true })} />
        <SegmentedControl
          aria-label="Severity"
          data={[{ value: 'all', label: 'All' }, option('error'), option('warning')]}
          value={severity || 'all'}
          onChange={(value) => query.change({ severity: value === 'all' ? '' : value })}
        />
      </Group>
      <Frame>
        {found.length === 0 ? (
          <Empty icon={IconSearch} title="No finding matches" />
        ) : (
          <Rows label="Findings">
            {shown.map((finding, at) => (
              <Table.Tr key={at}>
                <Table.Td w={1} pr={0} valign="top">
                  <Badge color={finding.severity === 'error' ? 'red' : 'yellow'}>{capitalised(finding.severity)}</Badge>
                </Table.Td>
                <Table.Td>
                  <TitleLink title={finding} />{' '}
                  <Text span c="dimmed" size="xs" ml={4}>
                    {capitalised(finding.kind)} · {topics[finding.topic]}
                  </Text>
                  <Text className="verbatim">{finding.text}</Text>
                </Table.Td>
              </Table.Tr>
            ))}
          </Rows>
        )}
      </Frame>
      {pager}
    </>
  );
}

export default function CheckPage() {
  const check = useCall('checkDefinitions', {});
  const run = () => void check.refetch();
  useCommands([{ label: 'Check again', icon: IconRefresh, run }]);
  return (
    <Page
      title="Check"
      description="Looks through all definitions for broken references, wrong types, loops and missing indexes."
      actions={
        <Button variant="default" leftSection={<IconRefresh size={16} />} loading={check.isFetching} onClick={run}>
          Check again
        </Button>
      }
    >
      <Refused error={check.data && check.error} />
      <Loaded query={check}>
        {({ findings }) =>
          findings.length > 0 ? (
            <Findings findings={findings} />
          ) : (
            <Empty icon={IconCircleCheck} color="green" title="The check found nothing wrong" />
          )
        }
      </Loaded>
    </Page>
  );
}
