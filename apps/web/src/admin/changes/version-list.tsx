import { Accordion, Button, Group, Stack, Text } from '@mantine/core';
import type { ChangedDefinition, DefinitionRef, DefinitionVersion } from '@redress/model';
import { IconArrowBackUp, IconHistory, IconRestore } from '@tabler/icons-react';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { useCall } from '../../server/queries.js';
import { capitalised } from '../../ui/capitals.js';
import { MessageList } from '../../ui/messages.js';
import { Loaded } from '../../ui/states.js';
import { numberText, Time } from '../../ui/wording.js';
import { usePageTokens } from '../../ui/paging.js';
import { Frame } from '../../ui/frame.js';
import { ChangeList } from './change-list.js';
import { refOf } from './titles.js';
import { offerRollback } from './rollback-dialog.js';

const pageSize = 25;

function summaryOf({ changes, changeCount }: DefinitionVersion): string {
  const named = changes.slice(0, 2).map(({ change, kind, name }) => `${change} ${kind}${name && ` “${name}”`}`);
  const rest = changeCount - named.length;
  return capitalised(named.join(', ')) + (rest > 0 ? ` and ${numberText(rest)} more` : '');
}

interface DetailsProps {
  readonly version: number;
  readonly only: DefinitionRef | undefined;
  readonly isLatest: boolean;
}

function VersionDetails({ version, only, isLatest }: DetailsProps) {
  const details = useCall('getDefinitionVersion', { version, only }, { staleTime: Infinity });

  function actionsFor(change: ChangedDefinition) {
    const ref = only ?? refOf(change);
    const look = { variant: 'subtle', color: 'gray', size: 'compact-xs' };
    return (
      ref && (
        <Group gap={4}>
          {!only && (
            <Button
              {...look}
              component={Link}
              href={paths.admin('history', { ...ref })}
              leftSection={<IconHistory size={14} />}
            >
              Its history
            </Button>
          )}
          {version > 1 && (
            <Button
              {...look}
              leftSection={<IconArrowBackUp size={14} />}
              onClick={() => void offerRollback({ version: version - 1, only: ref })}
            >
              Roll back to before this
            </Button>
          )}
        </Group>
      )
    );
  }

  return (
    <Loaded query={details}>
      {({ version: { changes }, messages }) => (
        <Stack gap="sm">
          <MessageList messages={messages} />
          <ChangeList changes={changes} linked={!only} actionsFor={actionsFor} />
          {!isLatest && (
            <Group>
              <Button
                variant="default"
                size="xs"
                leftSection={<IconRestore size={14} />}
                onClick={() => void offerRollback({ version, only })}
              >
                Roll back {only ? '' : 'everything '}to version {version}
              </Button>
            </Group>
          )}
        </Stack>
      )}
    </Loaded>
  );
}

interface VersionListProps {
  readonly only: DefinitionRef | undefined;
  /** The version whose differences are shown. */
  readonly open: number | undefined;
  readonly onOpen: (version: number | undefined) => void;
}

export function VersionList({ only, open, onOpen }: VersionListProps) {
  const { pageToken, pagerTo } = usePageTokens(JSON.stringify([only]));
  const listed = useCall('listDefinitionVersions', { only, pageSize, pageToken });
  return (
    <Loaded query={listed}>
      {({ versions, nextPageToken }) => (
        <Stack gap="sm">
          {open !== undefined && !pageToken && !versions.some(({ version }) => version === open) && (
            <Frame title={`Version ${open}`} padded>
              <VersionDetails version={open} only={only} isLatest={false} />
            </Frame>
          )}
          <Frame>
            <Accordion
              mb={-1}
              chevronPosition="left"
              transitionDuration={0}
              value={open === undefined ? null : String(open)}
              onChange={(value) => onOpen(value === null ? undefined : Number(value))}
            >
              {versions.map((each, at) => (
                <Accordion.Item key={each.version} value={String(each.version)}>
                  <Accordion.Control>
                    <Group component="span" gap="0 16px">
                      <Text span fw={600} miw={84}>
                        Version {each.version}
                      </Text>
                      <Text span flex="1 1 280px" className="verbatim">
                        {summaryOf(each)}
                      </Text>
                      <Text span c="dimmed" size="xs" className="verbatim">
                        {each.user} · <Time seconds={each.time} />
                      </Text>
                    </Group>
                  </Accordion.Control>
                  <Accordion.Panel>
                    {open === each.version && (
                      <VersionDetails version={open} only={only} isLatest={at === 0 && !pageToken} />
                    )}
                  </Accordion.Panel>
                </Accordion.Item>
              ))}
            </Accordion>
          </Frame>
          {pagerTo(nextPageToken)}
        </Stack>
      )}
    </Loaded>
  );
}
