import { Button, Group, Progress, SimpleGrid, Stack, Table, Text } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { Link } from 'wouter';
import { paths } from '../paths.js';
import { download } from '../ui/download.js';
import { useLeaveGuard } from '../ui/leave-guard.js';
import { MessageList, Refused } from '../ui/messages.js';
import { Panel } from '../ui/panel.js';
import { useStore } from '../ui/store.js';
import { counted, numberText } from '../ui/wording.js';
import { FileDrop } from './file-drop.js';
import type { ImportRun } from './import-run.js';
import classes from './import.module.css';

interface Props {
  readonly run: ImportRun;
  readonly file: File;
  readonly onBack: () => void;
  readonly onFixed: (file: File) => void;
  readonly onAnother: () => void;
}

const titles = {
  running: 'Importing',
  stopping: 'Stopping',
  stopped: 'The import is stopped',
  failed: 'The import broke off',
  done: 'The import is done',
};

function logName({ name }: File, format: string, at: number): string {
  const [, stem = name, extension = `.${format}`] = /^(.+?)(?:\.rejected(?:-\d+)?)?(\.[^.]+)$/.exec(name) ?? [];
  return `${stem}.rejected${at > 0 ? `-${at + 1}` : ''}${extension}`;
}

function Rejected({ run: { tally, logs, data }, file, onFixed, isDone }: Props & { isDone: boolean }) {
  const { rejections, counts } = tally;
  const shown = rejections.length < counts.rejected ? `These are the first ${rejections.length}. ` : '';
  return (
    <Panel
      title="Rejected rows"
      description={`${shown}The log has each row with its line and cause, in the format of your file.`}
    >
      <div className={classes.scroller} role="group" aria-label="Causes" tabIndex={0}>
        <Table stickyHeader verticalSpacing={6} aria-label="Rejected rows">
          <Table.Thead>
            <Table.Tr>
              <Table.Th w={72}>Line</Table.Th>
              <Table.Th>Cause</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rejections.map(({ line, messages }, at) => (
              <Table.Tr key={at}>
                <Table.Td valign="top">{line}</Table.Td>
                <Table.Td className="verbatim">
                  {messages
                    .flatMap(({ type, text, number }) => (type === 'error' ? `${text} (${number})` : []))
                    .join('\n')}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
      <Group gap="xs">
        {logs.map((log, at) => (
          <Button
            key={at}
            variant="default"
            leftSection={<IconDownload size={16} />}
            onClick={() => download(logName(file, data.table.format, at), [log])}
          >
            Download the log{logs.length > 1 && `, part ${at + 1}`}
          </Button>
        ))}
      </Group>
      {isDone && (
        <FileDrop title="Fix the log, and drop it here" hint="It is read with the same mapping." onFile={onFixed} />
      )}
    </Panel>
  );
}

export function ImportResult(props: Props) {
  const { run, file, onBack, onAnother } = props;
  const { schema, tally, data } = run;
  const progress = useStore(run.progress);
  const { kind, rows } = progress;
  const isUnderWay = kind === 'running' || kind === 'stopping';
  const isCut = kind === 'stopped' || kind === 'failed';
  const { created, changed, rejected } = tally.counts;
  useLeaveGuard(isUnderWay);

  return (
    <>
      <Panel
        title={titles[kind]}
        description={
          <span role="status">{`${kind === 'done' ? '' : `${numberText(rows)} of `}${counted(data.rowCount, 'row')} of ${file.name}, into ${schema.name}`}</span>
        }
      >
        {kind !== 'done' && <Progress aria-label="Rows imported" value={(100 * rows) / (data.rowCount || 1)} />}
        <SimpleGrid cols={3} maw={480}>
          {Object.entries({ created, changed, rejected }).map(([what, count]) => (
            <Text key={what} c="dimmed">
              <Text
                span
                display="block"
                fz={24}
                fw={600}
                c={what === 'rejected' && count > 0 ? 'var(--mantine-color-error)' : 'var(--mantine-color-text)'}
              >
                {numberText(count)}
              </Text>{' '}
              {what}
            </Text>
          ))}
        </SimpleGrid>
        {progress.kind === 'failed' && <Refused error={progress.error} />}
        {isCut && (
          <Stack gap={0}>
            <Text>
              {rows > 0
                ? `The rows up to line ${tally.lastLine} are dealt with, and stay as they are.`
                : 'No row is dealt with yet.'}
            </Text>
            {progress.kind === 'failed' && progress.inDoubt && (
              <Text>
                Some of the next rows may be stored too. If they have no ids, going on would store them twice.
              </Text>
            )}
          </Stack>
        )}
        <MessageList messages={[...tally.remarks.values()].slice(0, 5)} />
        <Group gap="xs">
          {isUnderWay ? (
            <Button variant="default" loading={kind === 'stopping'} onClick={() => run.stop()}>
              Stop
            </Button>
          ) : (
            <>
              {isCut && <Button onClick={() => void run.start()}>Go on</Button>}
              {created + changed > 0 ? (
                <Button component={Link} href={paths.list(schema.name)} variant={isCut ? 'default' : undefined}>
                  Show the entries
                </Button>
              ) : (
                <Button variant="default" onClick={onBack}>
                  Change the options
                </Button>
              )}
              <Button variant="default" onClick={onAnother}>
                Import another file
              </Button>
            </>
          )}
        </Group>
      </Panel>
      {rejected > 0 && <Rejected {...props} isDone={kind === 'done'} />}
    </>
  );
}
