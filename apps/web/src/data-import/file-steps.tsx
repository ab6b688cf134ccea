import { Button, Group, Loader, Text } from '@mantine/core';
import { OpenQuestion, type Mapping } from '@redress/formats/data';
import type { Schema } from '@redress/model';
import { IconDeviceFloppy } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { useCommands } from '../shell/commands.js';
import { useLeaveGuard } from '../ui/leave-guard.js';
import { counted } from '../ui/wording.js';
import type { Folder } from './attachment-folder.js';
import { CheckStep } from './check-step.js';
import { useFileCheck } from './file-check.js';
import { ImportResult } from './import-result.js';
import { ImportRun } from './import-run.js';
import classes from './import.module.css';
import { saveMapping, spelledOut } from './mapping-file.js';
import { MergeOptions } from './merge-options.js';

export const steps = ['File', 'Columns', 'Options', 'Import'] as const;
export type Step = (typeof steps)[number];

interface Props {
  readonly schema: Schema;
  readonly file: File;
  readonly loaded: Mapping;
  readonly mapping: Mapping;
  readonly onChange: (changes: Mapping) => void;
  readonly step: Step;
  readonly onStep: (step: Step) => void;
  /** Begins again, with a file and a mapping or with neither. */
  readonly onRestart: (file?: File, mapping?: Mapping) => void;
}

/** The steps that follow the choice of a file. */
export function FileSteps({ schema, file, loaded, mapping, onChange, step, onStep, onRestart }: Props) {
  const check = useFileCheck(file, schema, mapping, loaded);
  const [folder, setFolder] = useState<Folder>();
  const [run, setRun] = useState<ImportRun>();
  const data = check.isBusy ? undefined : check.checked?.data;
  const save = data && (() => saveMapping(schema.name, file, spelledOut(mapping, data)));
  useEffect(() => () => run?.stop(), [run]);
  useLeaveGuard(step !== 'Import' && mapping !== loaded);
  useCommands([save && { label: 'Save the mapping', icon: IconDeviceFloppy, keys: 'mod+S', run: save }]);

  if (step === 'Import' && run) {
    // The log is UTF-8, and its few rows may not show what the whole file did.
    const onFixed = (fixed: File) =>
      onRestart(fixed, { ...spelledOut(mapping, run.data), encoding: undefined, delimiter: undefined });
    return (
      <ImportResult
        run={run}
        file={file}
        onBack={() => onStep('Options')}
        onFixed={onFixed}
        onAnother={() => onRestart()}
      />
    );
  }

  function start() {
    if (!data) return;
    const begun = new ImportRun(schema, data, mapping, folder);
    setRun(begun);
    onStep('Import');
    void begun.start();
  }
  const options = step === 'Options' && data;
  const hindrance =
    check.error instanceof OpenQuestion
      ? 'Answer the question above'
      : check.error && 'The file cannot be read like this';
  return (
    <>
      {options ? (
        <MergeOptions {...{ schema, data, mapping, onChange, folder }} onFolder={setFolder} />
      ) : (
        <CheckStep {...{ schema, file, check, mapping, onChange }} />
      )}
      <Group className={classes.footer} gap="xs" justify="flex-end">
        <Group gap="xs" mr="auto" aria-busy={check.isBusy}>
          {check.isBusy && <Loader size="xs" />}
          <Text c="dimmed">
            {check.isBusy
              ? `Reading the file${check.rowsRead > 0 ? `: ${counted(check.rowsRead, 'row')}` : ''}`
              : hindrance}
          </Text>
        </Group>
        <Group gap="xs">
          <Button variant="default" onClick={() => onStep(options ? 'Columns' : 'File')}>
            Back
          </Button>
          <Button variant="default" disabled={!save} onClick={save}>
            Save the mapping
          </Button>
          <Button key={step} disabled={!data?.rowCount} onClick={options ? start : () => onStep('Options')}>
            {options ? `Import ${counted(data.rowCount, 'row')}` : 'Continue'}
          </Button>
        </Group>
      </Group>
    </>
  );
}
