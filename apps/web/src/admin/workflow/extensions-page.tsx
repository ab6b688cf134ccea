import { Button, Code, Modal, Stack, Text } from '@mantine/core';
import { printText } from '@redress/language';
import { noSchema } from '@redress/model';
import { IconPlayerPlay } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { MessageList, Refused } from '../../ui/messages.js';
import { GroupsPicker } from '../../ui/pickers.js';
import type { Drafts } from './drafts.js';
import { Clause } from './editing/clause.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages, ToolProps } from './editing/kind-pages.js';
import { TemplateInput } from './inputs/formula-inputs.js';

const ExtensionForm = ({ draft, change }: FormProps<Drafts['adminExtension']>) => (
  <>
    <Clause title="Runs">
      <TemplateInput
        label="Command"
        description="A program that the operator allows, with its arguments. $USER$ is whoever runs it."
        value={draft.command}
        onChange={(command) => change({ command })}
      />
    </Clause>
    <Clause title="Who">
      <GroupsPicker
        label="For the groups"
        description="With none, only administrators can run it."
        value={draft.groups}
        onChange={(groups) => change({ groups })}
      />
    </Clause>
  </>
);

function TryIt({ stored: { name }, dirty }: ToolProps<'adminExtension'>) {
  const { mutate, reset, data, error, isPending } = useMutation({
    mutationFn: () => calls.executeAdminExtension({ name }),
  });
  return (
    <>
      <Button variant="default" leftSection={<IconPlayerPlay size={16} />} loading={isPending} onClick={() => mutate()}>
        {dirty ? 'Run as it is saved' : 'Run now'}
      </Button>
      <Modal title={`Output of ${name}`} size="lg" opened={Boolean(data ?? error)} onClose={reset}>
        <Stack gap="sm">
          <Refused error={error} />
          <MessageList messages={data?.messages ?? []} />
          {data?.output === '' && <Text c="dimmed">It ran, and printed nothing.</Text>}
          {data?.output && (
            <Code p="sm" className="verbatim">
              {data.output}
            </Code>
          )}
        </Stack>
      </Modal>
    </>
  );
}

const pages: KindPages<'adminExtension'> = {
  kind: 'adminExtension',
  purpose: 'Commands that members of some groups can have the server run.',
  columns: [{ title: 'Command', value: ({ command }) => printText(command, noSchema) }],
  Form: ExtensionForm,
  Tools: TryIt,
};

export default function ExtensionsPage() {
  return <DefinitionPages pages={pages} />;
}
