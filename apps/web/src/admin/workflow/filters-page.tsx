import { Alert, Button, Drawer, Group, Stack } from '@mantine/core';
import { IconFlask } from '@tabler/icons-react';
import { lazy, Suspense, useState } from 'react';
import { useCommands } from '../../shell/commands.js';
import { Loading } from '../../ui/states.js';
import type { Rehearsal } from '../insight/rehearsal.js';
import type { Drafts } from './drafts.js';
import { Inputs } from './editing/clause.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages, ToolProps } from './editing/kind-pages.js';
import { DefinitionPicker, Toggles } from './inputs/plain-inputs.js';
import { operationLabels, operationsOffered } from './wording.js';
import { OrderInput, orderColumn, schemasColumn, WorkflowForm } from './workflow-form.js';

const DryRun = lazy(() => import('../insight/dry-run.js'));

const FilterForm = ({ draft, change }: FormProps<Drafts['filter']>) => (
  <WorkflowForm kind="filter" draft={draft} change={change}>
    <Toggles
      label="On the operations"
      description={
        draft.operations.length === 0
          ? 'With none, it runs only in a guide or as an error handler.'
          : 'It runs on each that is chosen.'
      }
      options={operationsOffered.map((operation) => [operation, operationLabels[operation]] as const)}
      value={draft.operations}
      onChange={(operations) => change({ operations })}
    />
    <Inputs>
      <OrderInput draft={draft} change={change} />
      <DefinitionPicker
        kind="filter"
        label="Error handler"
        description="The filter that runs if an action fails."
        placeholder="None"
        clearable
        only={({ name, schemas }) => name !== draft.name && schemas.some((it) => draft.schemas.includes(it))}
        value={draft.errorHandler}
        onChange={(errorHandler) => change({ errorHandler })}
      />
    </Inputs>
  </WorkflowForm>
);

function DryRunTool({ stored, dirty, save }: ToolProps<'filter'>) {
  const [opened, setOpened] = useState(false);
  const [rehearsal, setRehearsal] = useState<Rehearsal>();
  function open() {
    const operation = operationsOffered.find((it) => stored.operations.includes(it)) ?? 'create';
    setRehearsal(rehearsal ?? { schema: stored.schemas[0] ?? '', operation, entryId: '', mode: 'update' });
    setOpened(true);
  }
  useCommands([{ label: 'Dry run', icon: IconFlask, run: open }]);
  return (
    <>
      <Button variant="default" leftSection={<IconFlask size={16} />} onClick={open}>
        Dry run
      </Button>
      <Drawer title="Dry run" position="right" size={680} opened={opened} onClose={() => setOpened(false)}>
        <Stack>
          {dirty && (
            <Alert color="yellow" py="xs">
              <Group justify="space-between" gap="xs">
                A dry run uses the filter as it is saved, without your changes.
                <Button size="xs" variant="default" onClick={save}>
                  Save them
                </Button>
              </Group>
            </Alert>
          )}
          <Suspense fallback={<Loading />}>
            {rehearsal && <DryRun value={rehearsal} onChange={setRehearsal} marked={stored.name} />}
          </Suspense>
        </Stack>
      </Drawer>
    </>
  );
}

const pages: KindPages<'filter'> = {
  kind: 'filter',
  purpose: 'Rules that the server applies whenever an entry is written or read.',
  columns: [
    orderColumn,
    schemasColumn,
    {
      title: 'Runs on',
      value: ({ operations }) =>
        operationsOffered.flatMap((it) => (operations.includes(it) ? operationLabels[it] : [])).join(', ') ||
        'When called',
    },
  ],
  sortedBy: orderColumn.title,
  enabling: (enabled) => ({ enabled }),
  Form: FilterForm,
  Tools: DryRunTool,
};

export default function FiltersPage() {
  return <DefinitionPages pages={pages} />;
}
