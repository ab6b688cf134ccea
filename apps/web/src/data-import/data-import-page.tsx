import { Button, Group, Stepper } from '@mantine/core';
import type { Mapping } from '@redress/formats/data';
import { useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { useSchema } from '../server/definitions.js';
import { showDone } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { SchemaPicker } from '../ui/pickers.js';
import { Loaded } from '../ui/states.js';
import { FileDrop } from './file-drop.js';
import { FileSteps, steps, type Step } from './file-steps.js';
import { LoadMapping } from './mapping-file.js';

const nothing: Mapping = {};

export default function DataImportPage() {
  const [, navigate] = useLocation();
  const name = usePageQuery().text('schema');
  const schema = useSchema(name);
  const [file, setFile] = useState<File>();
  const [{ loaded, mapping }, setMappings] = useState({ loaded: nothing, mapping: nothing });
  const [wanted, setStep] = useState<Step>('File');
  const step = file && name ? wanted : 'File';
  useEffect(() => {
    scrollTo(0, 0);
  }, [step]);

  const chooseSchema = (chosen?: string) => navigate(paths.dataImport({ schema: chosen }), { replace: true });
  function restart(chosen?: File, given = nothing) {
    setFile(chosen);
    setMappings({ loaded: given, mapping: given });
    setStep('Columns');
  }
  function load(given: Mapping, fileName: string) {
    if (given.schema) chooseSchema(given.schema);
    restart(file, given);
    showDone(`Loaded ${fileName}${given.schema ? `, for ${given.schema}` : ''}.`);
  }

  return (
    <Page
      title="Import data"
      description={
        step === 'File' ? 'Rows of a file become entries. Nothing is stored before the last step.' : `Into ${name}`
      }
      actions={step !== 'Import' && <LoadMapping onLoad={load} />}
    >
      <Stepper
        active={steps.indexOf(step)}
        size="xs"
        iconSize={24}
        maw={560}
        allowNextStepsSelect={false}
        onStepClick={step === 'Import' ? undefined : (at) => setStep(steps[at] ?? 'File')}
        styles={{ separator: { marginInline: 6, minWidth: 4 }, stepBody: { marginInlineStart: 6 } }}
      >
        {steps.map((label) => (
          <Stepper.Step key={label} label={label} aria-current={label === step ? 'step' : undefined} />
        ))}
      </Stepper>
      {step === 'File' && (
        <>
          <SchemaPicker
            label="Into the schema"
            placeholder="Choose a schema"
            maw={360}
            value={name}
            onChange={chooseSchema}
            error={file && !name && `Choose where the rows of ${file.name} go.`}
          />
          <FileDrop
            title="Drop a file here"
            hint="CSV, Excel, .arx, JSON or fixed-width text, of any size"
            onFile={(chosen) => restart(chosen, chosen.name === file?.name ? mapping : loaded)}
          />
          {file && name && (
            <Group justify="flex-end">
              <Button maw="100%" onClick={() => setStep('Columns')}>
                Continue with {file.name}
              </Button>
            </Group>
          )}
        </>
      )}
      {file && step !== 'File' && (
        <Loaded query={schema}>
          {(into) => (
            <FileSteps
              schema={into}
              {...{ file, loaded, mapping, step }}
              onChange={(changes) => setMappings({ loaded, mapping: { ...mapping, ...changes } })}
              onStep={setStep}
              onRestart={restart}
            />
          )}
        </Loaded>
      )}
    </Page>
  );
}
