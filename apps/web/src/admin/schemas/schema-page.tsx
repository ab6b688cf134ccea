import { Badge, Button, CloseButton, Group, Tabs } from '@mantine/core';
import { IconArrowBackUp, IconArrowForwardUp, IconDeviceFloppy, IconLock } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { lazy, Suspense } from 'react';
import { useLocation } from 'wouter';
import { paths, usePathPart } from '../../paths.js';
import { useIdentity } from '../../session/session.js';
import { useCommands } from '../../shell/commands.js';
import { forgetUnsaved } from '../../ui/leave-guard.js';
import { MessageList } from '../../ui/messages.js';
import { usePageQuery } from '../../ui/page-query.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded, Loading } from '../../ui/states.js';
import { DefinitionHistory } from '../changes/definition-history.js';
import { AboutTab } from './about-tab.js';
import { focusSoon } from './canvas/arrangement.js';
import type { Design } from './design/design.js';
import { readDesign, useDesign } from './design/use-design.js';
import { FormTab } from './form/form-tab.js';
import { ListsTab } from './lists-tab.js';
import { PermissionsTab } from './permissions/permissions-tab.js';
import { SchemaMenu, shapeLabels } from './schema-menu.js';
import classes from './schema-page.module.css';
import { UndoButtons } from '../../ui/tool-button.js';

const WorkflowTab = lazy(() => import('./workflow-tab.js'));

const trail = [{ label: 'Schemas', to: paths.admin('schemas') }];
const mostMessages = 50;

function SchemaEditor({ latest }: { latest: Design }) {
  const { administrator } = useIdentity();
  const [, navigate] = useLocation();
  const query = usePageQuery();
  const leaveFor = (path: string) => {
    forgetUnsaved();
    navigate(path, { replace: true });
  };
  const { design, schema, change, undo, redo, dirty, saving, save, messages, dismiss } = useDesign(latest, (name) =>
    leaveFor(paths.definition('schemas', name, Object.fromEntries(query.params))),
  );
  useCommands([
    { label: 'Save the schema', icon: IconDeviceFloppy, keys: 'mod+S', run: save },
    undo && { label: 'Undo', icon: IconArrowBackUp, run: undo },
    redo && { label: 'Redo', icon: IconArrowForwardUp, run: redo },
  ]);

  const { stored } = design;
  const { kind } = stored.definition.shape;
  const designing = { design, schema, change };
  const form = { id: 'form', label: 'Form', content: <FormTab {...designing} /> };
  const history = <DefinitionHistory only={{ kind: 'schema', name: stored.name }} />;
  const tabs = [
    form,
    { id: 'permissions', label: 'Permissions', content: <PermissionsTab {...designing} dirty={dirty} /> },
    ...(kind === 'displayOnly'
      ? []
      : [{ id: 'lists', label: 'Lists and indexes', content: <ListsTab {...designing} /> }]),
    { id: 'workflow', label: 'Workflow', content: <WorkflowTab schema={stored} /> },
    ...(administrator ? [{ id: 'history', label: 'History', content: history }] : []),
    { id: 'about', label: 'About', content: <AboutTab {...designing} /> },
  ];
  const tab = tabs.find(({ id }) => id === query.text('tab')) ?? form;
  // The rest of the query belongs to the tab that is left.
  const showTab = (id: string | null) =>
    navigate(paths.definition('schemas', stored.name, id && id !== form.id ? { tab: id } : {}));
  const rename = () => {
    showTab('about');
    setTimeout(() => focusSoon('[role=tabpanel] input[required]'));
  };

  return (
    <Page
      title={stored.name}
      trail={trail}
      width="fill"
      beside={
        <>
          {kind !== 'regular' && <Badge color="gray">{shapeLabels[kind]}</Badge>}
          {dirty && <Badge color="yellow">Not saved</Badge>}
        </>
      }
      actions={
        <>
          <UndoButtons undo={undo} redo={redo} />
          <SchemaMenu name={stored.name} onRename={rename} onDeleted={() => leaveFor(paths.admin('schemas'))} />
          <Button loading={saving} disabled={!dirty} onClick={() => void save()}>
            Save
          </Button>
        </>
      }
    >
      {messages.length > 0 && (
        <Group gap={4} align="start" wrap="nowrap">
          <section aria-label="What the server said" tabIndex={0} className={classes.messages}>
            <MessageList messages={messages.slice(0, mostMessages)} />
          </section>
          <CloseButton aria-label="Dismiss the messages" onClick={dismiss} />
        </Group>
      )}
      <Tabs className={classes.tabs} value={tab.id} onChange={showTab}>
        <Tabs.List className={classes.list}>
          {tabs.map(({ id, label }) => (
            <Tabs.Tab key={id} value={id}>
              {label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {/* What was typed during a save would be lost when the saved schema is read back. */}
        <Tabs.Panel key={tab.id} value={tab.id} className={classes.panel} inert={saving}>
          <Suspense fallback={<Loading />}>{tab.content}</Suspense>
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}

export default function SchemaPage() {
  const name = usePathPart('name');
  const query = useQuery({ queryKey: ['getSchema', { name }, 'design'], queryFn: () => readDesign(name), gcTime: 0 });
  if (query.data?.revision) return <SchemaEditor latest={query.data} />;
  return (
    <Page title={name} trail={trail}>
      <Loaded query={query}>{() => <Empty icon={IconLock} title="You do not administer this schema" />}</Loaded>
    </Page>
  );
}
