import { Button, Group, Radio, Select, SimpleGrid, Stack, Table, Text } from '@mantine/core';
import type { DefinitionRef, ExportDefinitions } from '@redress/model';
import { IconDownload, IconSearch } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useSchema } from '../../server/definitions.js';
import { capitalised } from '../../ui/capitals.js';
import { Refused } from '../../ui/messages.js';
import { SchemaPicker } from '../../ui/pickers.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { ChoiceBox, withMembers, type Choice } from '../../ui/row-choice.js';
import { usePageOf } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { matcherOf, SearchBox } from '../../ui/search-box.js';
import { definitionRefsQuery } from '../definition-refs.js';
import { downloadExport } from './exported-files.js';
import { editedKinds, keyOf, nounOf } from './titles.js';

function Chooser({ all, choice }: { all: readonly DefinitionRef[]; choice: Choice<string> }) {
  const [typed, setTyped] = useState('');
  const [kind, setKind] = useState<string | null>(null);
  const matches = matcherOf(typed);
  const found = all.filter((each) => (!kind || each.kind === kind) && matches(each.name));
  const { shown, pager } = usePageOf(found, `${kind ?? ''} ${typed}`, 10);

  const head = (
    <>
      <Table.Th w={1} pr={0}>
        <ChoiceBox label="Export all that are listed" choice={choice} keys={found.map(keyOf)} />
      </Table.Th>
      <Table.Th>Name</Table.Th>
      <Table.Th w="25%">Kind</Table.Th>
    </>
  );
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <SearchBox label="Search the definitions" value={typed} onChange={setTyped} />
        <Select
          aria-label="Kind"
          placeholder="Any kind"
          clearable
          w={180}
          data={editedKinds.map((value) => ({ value, label: capitalised(nounOf(value)) }))}
          value={kind}
          onChange={setKind}
        />
      </Group>
      <Frame>
        {found.length === 0 ? (
          <Empty icon={IconSearch} title="No definition matches" />
        ) : (
          <Rows label="Definitions" head={head}>
            {shown.map((each) => (
              <Table.Tr key={keyOf(each)}>
                <Table.Td pr={0}>
                  <ChoiceBox label={`Export ${nounOf(each.kind)} ${each.name}`} choice={choice} keys={[keyOf(each)]} />
                </Table.Td>
                <Table.Td className="verbatim">{each.name}</Table.Td>
                <Table.Td c="dimmed">{capitalised(nounOf(each.kind))}</Table.Td>
              </Table.Tr>
            ))}
          </Rows>
        )}
      </Frame>
      {pager}
    </Stack>
  );
}

function Definitions() {
  const [scope, setScope] = useState<'all' | 'chosen'>('all');
  const [format, setFormat] = useState<ExportDefinitions['format']>('def');
  const [chosen, setChosen] = useState<ReadonlySet<string>>(new Set());
  const definitions = useQuery({ ...definitionRefsQuery(editedKinds), enabled: scope === 'chosen' });
  const items = scope === 'all' ? [] : (definitions.data ?? []).filter((each) => chosen.has(keyOf(each)));
  const run = useMutation({ mutationFn: () => downloadExport({ format, items }) });
  const choice: Choice<string> = {
    has: (key) => chosen.has(key),
    set: (keys, isChosen) => setChosen(withMembers(chosen, keys, isChosen)),
  };

  const button = (
    <Button
      leftSection={<IconDownload size={16} />}
      disabled={scope === 'chosen' && items.length === 0}
      loading={run.isPending}
      onClick={() => run.mutate()}
    >
      Export {scope === 'all' ? 'all' : counted(items.length, 'definition')}
    </Button>
  );
  return (
    <Frame title="Definitions" description="Entries are not included." actions={button} padded>
      <Stack>
        <Refused error={run.error} />
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          <Radio.Group label="What" value={scope} onChange={setScope}>
            <Stack gap="xs" mt={6}>
              <Radio value="all" label="All definitions" description="But for the schemas User and Group." />
              <Radio value="chosen" label="Chosen definitions" description="What they refer to is not added." />
            </Stack>
          </Radio.Group>
          <Radio.Group label="Format" value={format} onChange={setFormat}>
            <Stack gap="xs" mt={6}>
              <Radio value="def" label=".def" description="Remedy's format, in one file." />
              <Radio value="yaml" label="YAML" description="A file for each definition. Several come as one zip." />
            </Stack>
          </Radio.Group>
        </SimpleGrid>
        {scope === 'chosen' && <Loaded query={definitions}>{(all) => <Chooser all={all} choice={choice} />}</Loaded>}
      </Stack>
    </Frame>
  );
}

function MailTemplate() {
  const [{ name, view }, setTemplate] = useState<{ name: string; view?: string }>({ name: '' });
  const views = useSchema(name).data?.definition.views ?? [];
  const run = useMutation({
    mutationFn: () => downloadExport({ items: [{ kind: 'mailTemplate', name }], view }, `${name} mail template.txt`),
  });
  return (
    <Frame title="Mail template" padded>
      <Stack gap="sm">
        <Text c="dimmed">A schema's fields as a text form, in Remedy's format for submitting by mail.</Text>
        <Group gap="xs" align="flex-end">
          <SchemaPicker
            label="Schema"
            placeholder="Choose a schema"
            flex="1 1 220px"
            maw={380}
            value={name}
            onChange={(schema = '') => setTemplate({ name: schema })}
          />
          {views.length > 1 && (
            <Select
              label="View"
              placeholder="The usual one"
              data={views.map((each) => ({ value: String(each.id), label: each.name }))}
              value={view ?? null}
              onChange={(id) => setTemplate({ name, view: id ?? undefined })}
            />
          )}
          <Button variant="default" disabled={!name} loading={run.isPending} onClick={() => run.mutate()}>
            Download the template
          </Button>
        </Group>
        <Refused error={run.error} />
      </Stack>
    </Frame>
  );
}

export const ExportPanel = () => (
  <Stack>
    <Definitions />
    <MailTemplate />
  </Stack>
);
