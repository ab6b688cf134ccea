import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { importChunks } from '@redress/client/web';
import { importResults, keptName, type ImportedObject, type ImportOptions, type Item } from '@redress/model';
import { IconCircleCheck } from '@tabler/icons-react';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { refresh, type AnswerTo } from '../../server/queries.js';
import { chunksOf } from '../../server/transport.js';
import { MessageList, messagesOf } from '../../ui/messages.js';
import { Loading } from '../../ui/states.js';
import { counted, numberText } from '../../ui/wording.js';
import { withMembers, type Choice } from '../../ui/row-choice.js';
import { Frame } from '../../ui/frame.js';
import type { ChosenFile } from './chosen-files.js';
import { FileDrop } from './file-drop.js';
import { asksForOverwrite, ImportMessages, OptionFields, type Options } from './import-options.js';
import { ImportReport } from './import-report.js';
import { keyOf, refOf } from './titles.js';

type Report = AnswerTo<'importDefinitions'>;

/** Files cannot be part of a query's key, so each choice of them has a number. */
interface Upload {
  readonly id: number;
  readonly files: readonly ChosenFile[];
}
let lastUpload = 0;

async function* bytesOf(file: File): AsyncGenerator<Uint8Array> {
  yield* chunksOf(file.stream());
}

function send({ files }: Upload, options: ImportOptions, signal?: AbortSignal): Promise<Report> {
  const contents = files.map(({ name, file }) => ({ name, content: bytesOf(file) }));
  return calls.importDefinitions(importChunks(contents, options), { signal });
}

const useDryRun = (upload: Upload, options: ImportOptions, enabled: boolean) =>
  useQuery({
    queryKey: ['importDefinitions', upload.id, options],
    queryFn: ({ signal }) => send(upload, { ...options, dryRun: true }, signal),
    enabled,
    gcTime: 30_000,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  });

const itemOf = (object: ImportedObject): Item =>
  refOf(object) ?? { kind: 'kept', name: keptName(object.kind, object.name) };

/** A dry run of all objects lists them. If some are left out, another tells what becomes of the rest without them. */
function usePlan(upload: Upload, options: Options) {
  const [leftOut, setLeftOut] = useState<ReadonlySet<string>>(new Set());
  const whole = useDryRun(upload, options, true);
  const all = whole.data?.objects;
  const chosen = useMemo(() => all?.filter((object) => !leftOut.has(keyOf(object))) ?? [], [all, leftOut]);
  const isNarrowed = chosen.length < (all?.length ?? 0);

  const [settled] = useDebouncedValue(chosen, 400);
  const isSettled = settled === chosen;
  const items = useMemo(() => (isNarrowed ? settled.map(itemOf) : []), [isNarrowed, settled]);
  const part = useDryRun(upload, { ...options, items }, isSettled && items.length > 0);
  const dryRun = isNarrowed && chosen.length > 0 ? part : whole;

  const objects = useMemo(() => {
    const judged = new Map(isNarrowed ? part.data?.objects.map((object) => [keyOf(object), object]) : []);
    return all?.map((object) => judged.get(keyOf(object)) ?? object);
  }, [all, isNarrowed, part.data]);
  const choice: Choice<string> = {
    has: (key) => !leftOut.has(key),
    set: (keys, isChosen) => setLeftOut(withMembers(leftOut, keys, !isChosen)),
  };
  const isChecking = whole.isFetching || dryRun.isFetching || (isNarrowed && !isSettled);
  return { objects, choice, count: chosen.length, items, dryRun, isChecking };
}

interface PlanProps {
  readonly upload: Upload;
  readonly options: Options;
  readonly onOptions: (options: Options) => void;
  readonly onDone: (report: Report) => void;
}

function Plan({ upload, options, onOptions, onDone }: PlanProps) {
  const { objects, choice, count, items, dryRun, isChecking } = usePlan(upload, options);
  const request = useMemo(() => ({ ...options, items }), [options, items]);
  const run = useMutation({ mutationFn: (given: ImportOptions) => send(upload, given), onSuccess: onDone });

  const failure = dryRun.error ?? (run.variables === request ? run.error : null);
  const messages = failure ? messagesOf(failure) : (dryRun.data?.messages ?? []);
  const needsOverwrite = !options.overwrite && messages.some(asksForOverwrite);
  const button = dryRun.isError ? (
    <Button variant="default" loading={isChecking} onClick={() => void dryRun.refetch()}>
      Try again
    </Button>
  ) : (
    <Button
      disabled={count === 0 || needsOverwrite}
      loading={isChecking || run.isPending}
      onClick={() => run.mutate(request)}
    >
      Import {count > 0 && counted(count, 'object')}
    </Button>
  );

  return (
    <>
      <Frame title="Dry run" description="Nothing changes until you import." actions={button} padded>
        <OptionFields options={options} onChange={onOptions} />
      </Frame>
      <ImportMessages messages={messages} options={options} onChange={onOptions} />
      {objects ? <ImportReport objects={objects} choice={choice} /> : isChecking && <Loading />}
    </>
  );
}

function Imported({ report: { objects, messages }, onAgain }: { report: Report; onAgain: () => void }) {
  const tally = importResults.flatMap((result) => {
    const count = objects.filter((object) => object.result === result).length;
    return count > 0 ? `${numberText(count)} ${result}` : [];
  });
  return (
    <Stack>
      <Alert color="green" icon={<IconCircleCheck size={18} />} title="The import is done">
        <Text>{tally.join(', ')}.</Text>
        <Group gap="xs" mt="xs">
          <Button variant="default" size="xs" onClick={onAgain}>
            Import more
          </Button>
          <Button variant="default" size="xs" component={Link} href={paths.admin('check')}>
            Check the definitions
          </Button>
        </Group>
      </Alert>
      <MessageList messages={messages} />
      <ImportReport objects={objects} />
    </Stack>
  );
}

const usualOptions: Options = { overwrite: false, skipUnresolved: false, serverNames: [] };

export function ImportPanel() {
  const [upload, setUpload] = useState<Upload>({ id: 0, files: [] });
  const [options, setOptions] = useState(usualOptions);
  const [report, setReport] = useState<Report>();
  const setFiles = (files: readonly ChosenFile[]) => setUpload({ id: ++lastUpload, files });

  function finish(made: Report): void {
    setReport(made);
    setFiles([]);
    setOptions(usualOptions);
    // By then the dry runs are off the page, and are not made again.
    setTimeout(() => void refresh());
  }

  if (report) return <Imported report={report} onAgain={() => setReport(undefined)} />;
  return (
    <Stack>
      <FileDrop files={upload.files} onChange={setFiles} />
      {upload.files.length > 0 && <Plan upload={upload} options={options} onOptions={setOptions} onDone={finish} />}
    </Stack>
  );
}
