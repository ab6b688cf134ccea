import { Button, Code } from '@mantine/core';
import { allPages } from '@redress/client/web';
import type { AdminExtension } from '@redress/model';
import { IconPlayerPlay, IconTerminal2 } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { calls } from '../server/calls.js';
import { Refused } from '../ui/messages.js';
import { Page } from '../ui/page.js';
import { Panel } from '../ui/panel.js';
import { Empty, Loaded } from '../ui/states.js';

function Extension({ extension: { name, helpText } }: { extension: AdminExtension }) {
  const run = useMutation({ mutationFn: () => calls.executeAdminExtension({ name }) });
  const button = (
    <Button
      variant="default"
      aria-label={`Run ${name}`}
      leftSection={<IconPlayerPlay size={16} />}
      loading={run.isPending}
      onClick={() => run.mutate()}
    >
      Run
    </Button>
  );
  return (
    <Panel title={name} description={helpText} actions={button}>
      <Refused error={run.error} />
      {run.data && (
        <Code block role="status" className="verbatim">
          {run.data.output || 'It ran, and printed nothing.'}
        </Code>
      )}
    </Panel>
  );
}

export default function ExtensionsPage() {
  const extensions = useQuery({
    queryKey: ['listAdminExtensions', 'offered'],
    queryFn: () =>
      allPages(
        (pageToken) => calls.listAdminExtensions({ pageToken }),
        ({ adminExtensions }) => adminExtensions,
      ),
  });
  return (
    <Page title="Admin extensions" width="narrow" description="Commands that you can have the server run.">
      <Loaded query={extensions}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={IconTerminal2} title="None is shared with you">
              An administrator defines extensions, and chooses the groups that can run them.
            </Empty>
          ) : (
            all.map((extension) => <Extension key={extension.name} extension={extension} />)
          )
        }
      </Loaded>
    </Page>
  );
}
