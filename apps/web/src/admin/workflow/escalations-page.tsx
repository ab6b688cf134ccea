import { Button } from '@mantine/core';
import { IconPlayerPlay } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { useCommands } from '../../shell/commands.js';
import { confirmed } from '../../ui/dialogs.js';
import { showFailure, showMessages } from '../../ui/messages.js';
import { useQueryPart } from '../../ui/page-query.js';
import { RunList } from '../server/run-list.js';
import type { Drafts } from './drafts.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages, ToolProps } from './editing/kind-pages.js';
import { ScheduleInput } from './schedules/schedule-input.js';
import { scheduleText } from './wording.js';
import { schemasColumn, WorkflowForm } from './workflow-form.js';

const EscalationForm = ({ draft, change }: FormProps<Drafts['escalation']>) => (
  <WorkflowForm kind="escalation" draft={draft} change={change}>
    <ScheduleInput value={draft.schedule} onChange={(schedule) => change({ schedule })} />
  </WorkflowForm>
);

function RunNow({ stored: { name }, dirty }: ToolProps<'escalation'>) {
  const [, setTab] = useQueryPart('tab');
  const { mutate, isPending } = useMutation({
    mutationFn: () => calls.runEscalation({ name }),
    onError: showFailure,
    onSuccess({ messages }) {
      showMessages(messages);
      setTab('runs');
      return refresh('listEscalationRuns');
    },
  });
  async function run() {
    const text = `It acts on every entry that matches${dirty ? ', as it is saved, without your changes' : ''}.`;
    if (await confirmed({ title: 'Run this escalation now?', text, confirm: 'Run' })) mutate();
  }
  useCommands([{ label: 'Run the escalation now', icon: IconPlayerPlay, run }]);
  return (
    <Button variant="default" leftSection={<IconPlayerPlay size={16} />} loading={isPending} onClick={() => void run()}>
      Run now
    </Button>
  );
}

const pages: KindPages<'escalation'> = {
  kind: 'escalation',
  purpose: 'Searches that run on a schedule, and act on the entries that they find.',
  columns: [{ title: 'Schedule', value: ({ schedule }) => scheduleText(schedule) }, schemasColumn],
  enabling: (enabled) => ({ enabled }),
  Form: EscalationForm,
  Tools: RunNow,
  tab: { label: 'Runs', Panel: ({ stored }) => <RunList escalation={stored.name} /> },
};

export default function EscalationsPage() {
  return <DefinitionPages pages={pages} />;
}
