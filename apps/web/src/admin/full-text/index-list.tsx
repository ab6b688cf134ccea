import { Badge, Box, Button, Group, Progress, Stack, Table, Text } from '@mantine/core';
import { quote, type FullTextIndex, type FullTextIndexState } from '@redress/model';
import { IconFileSearch, IconRefresh, IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { bytesText } from '../../fields/value-text.js';
import { paths } from '../../paths.js';
import { Frame, Rows } from '../../ui/frame.js';
import { usePageOf } from '../../ui/paging.js';
import { matcherOf, SearchBox } from '../../ui/search-box.js';
import { Empty } from '../../ui/states.js';
import { ToolButton } from '../../ui/tool-button.js';
import { counted, numberText, Time } from '../../ui/wording.js';
import { reindex } from './reindex.js';

const looks: Record<FullTextIndexState, { label: string; color: string }> = {
  building: { label: 'Building', color: 'yellow' },
  reindexing: { label: 'Reindexing', color: 'blue' },
  ready: { label: 'Ready', color: 'green' },
  off: { label: 'Off', color: 'gray' },
};

const schemasInPage = 10;

export const isUnderWay = ({ state }: FullTextIndex): boolean => state === 'building' || state === 'reindexing';

function BuildProgress({ index: { field, state, entriesDone, entriesTotal } }: { index: FullTextIndex }) {
  const done = `${numberText(entriesDone)} of ${counted(Math.max(entriesDone, entriesTotal), 'entry', 'entries')}`;
  return (
    <Stack gap={4}>
      <Progress aria-label={`Progress of ${field}`} value={Math.min(100, (100 * entriesDone) / (entriesTotal || 1))} />
      <Text size="xs" c="dimmed">
        {entriesTotal > 0 ? done : 'Waiting for its turn'}.{' '}
        {state === 'building' ? 'Until it is built, LIKE matches this field as a whole.' : 'Searches go on.'}
      </Text>
    </Stack>
  );
}

function IndexRow({ index }: { index: FullTextIndex }) {
  const { schema, field, fieldId, state, bytes, builtTime, entriesWithCutWords: cut, failure } = index;
  return (
    <Table.Tr>
      <Table.Td>
        <Group gap="4px 16px">
          <Text fw={500} flex="2 1 160px" className="verbatim">
            {field}
          </Text>
          <Badge color={looks[state].color} w={88}>
            {looks[state].label}
          </Badge>
          <Text w={72} ta={{ sm: 'right' }}>
            {bytesText(bytes)}
          </Text>
          <Box flex="5 1 260px">
            {isUnderWay(index) && <BuildProgress index={index} />}
            {state === 'ready' && builtTime !== undefined && (
              <Text size="xs" c="dimmed">
                Built on <Time seconds={builtTime} />
              </Text>
            )}
            {cut > 0 && (
              <Text size="xs">
                {counted(cut, 'entry has', 'entries have')} a word of over 128 characters. Only its start is indexed.
              </Text>
            )}
            {failure && (
              <Text size="xs" c="var(--mantine-color-error)" className="verbatim">
                Held up, and still trying: {failure}
              </Text>
            )}
          </Box>
        </Group>
      </Table.Td>
      <Table.Td w={1} pl={0}>
        <ToolButton
          label={`Reindex ${field}`}
          icon={IconRefresh}
          onClick={state !== 'off' && (() => reindex({ schema, field: fieldId }, quote(field)))}
        />
      </Table.Td>
    </Table.Tr>
  );
}

/** The marked fields, by schema. */
export function IndexList({ indexes, enabled }: { indexes: readonly FullTextIndex[]; enabled: boolean }) {
  const [typed, setTyped] = useState('');
  const matches = matcherOf(typed);
  const found = indexes.filter(({ schema, field }) => matches(schema, field));
  const schemas = [...new Set(found.map(({ schema }) => schema))];
  const { shown, pager } = usePageOf(schemas, typed, schemasInPage);

  if (indexes.length === 0) {
    const toSchemas = (
      <Button component={Link} href={paths.admin('schemas')} variant="default">
        Go to the schemas
      </Button>
    );
    return (
      <Empty icon={IconFileSearch} title="No field is marked yet" action={toSchemas}>
        In the designer, tick “Index for full-text search” on a text or diary field.
      </Empty>
    );
  }
  const actionsFor = (schema: string) => (
    <Group gap={4}>
      <Button
        component={Link}
        href={paths.definition('schemas', schema)}
        variant="subtle"
        size="compact-sm"
        aria-label={`Design ${schema}`}
      >
        Design
      </Button>
      <Button
        variant="subtle"
        size="compact-sm"
        disabled={!enabled}
        aria-label={`Reindex the schema ${schema}`}
        onClick={() => void reindex({ schema }, `the fields of ${quote(schema)}`)}
      >
        Reindex the schema
      </Button>
    </Group>
  );
  return (
    <>
      {(typed || indexes.length > schemasInPage) && (
        <Group>
          <SearchBox label="Search the schemas and fields" value={typed} onChange={setTyped} />
        </Group>
      )}
      {found.length === 0 && <Empty icon={IconSearch} title="No marked field matches" />}
      {shown.map((schema) => (
        <Frame key={schema} title={schema} actions={actionsFor(schema)}>
          <Rows label={`Indexes of ${schema}`}>
            {found.map((index) => index.schema === schema && <IndexRow key={index.fieldId} index={index} />)}
          </Rows>
        </Frame>
      ))}
      {pager}
    </>
  );
}
