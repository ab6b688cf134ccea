import { Alert, Badge, Box, Button, Group, Stack, Switch, Tabs, Text, TextInput } from '@mantine/core';
import type { EditableKind, Message } from '@redress/model';
import { IconAlertTriangle, IconDeviceFloppy } from '@tabler/icons-react';
import { useLocation } from 'wouter';
import { paths } from '../../../paths.js';
import { useIdentity } from '../../../session/session.js';
import { useCommands } from '../../../shell/commands.js';
import { capitalised } from '../../../ui/capitals.js';
import { confirmed } from '../../../ui/dialogs.js';
import { forgetUnsaved } from '../../../ui/leave-guard.js';
import { MessageList } from '../../../ui/messages.js';
import { useQueryPart } from '../../../ui/page-query.js';
import { Page } from '../../../ui/page.js';
import { WithAside } from '../../../ui/with-aside.js';
import { Time } from '../../../ui/wording.js';
import { useMayChange } from '../../administered.js';
import { DefinitionHistory } from '../../changes/definition-history.js';
import { DescribedFields } from '../../described-fields.js';
import type { Drafts } from '../drafts.js';
import { kinds } from '../../kinds.js';
import { Clause } from './clause.js';
import { DefinitionMenu } from './definition-menu.js';
import { useEditing } from './editing.js';
import classes from './editor.module.css';
import { belongsToSchemas, type EditorPages } from './kind-pages.js';

export const trailOf = (kind: EditableKind) => [
  { label: `${capitalised(kinds[kind].noun)}s`, to: paths.admin(kinds[kind].area) },
];

interface EditorProps<Kind extends EditableKind> {
  readonly pages: EditorPages<Kind>;
  readonly start: Drafts[Kind];
  /** Unset for a new definition. */
  readonly name?: string;
  /** What the server said when it gave the definition. */
  readonly notes?: readonly Message[];
}

const isDisabled = (draft: Drafts[EditableKind]) => 'enabled' in draft && !draft.enabled;

export function Editor<Kind extends EditableKind>({ pages, start, name, notes = [] }: EditorProps<Kind>) {
  const { kind, Form, Aside, Notice, Tools, tab, enabling } = pages;
  const { noun, area } = kinds[kind];
  const editing = useEditing(kind, start, name);
  const { stored, draft, dirty, newer, gone, change, describe, save } = editing;
  const [, navigate] = useLocation();
  const [asked, setTab] = useQueryPart('tab');
  const { administrator } = useIdentity();
  const mayChange = useMayChange();
  const canChange = stored ? mayChange(stored) : administrator || belongsToSchemas(kind);
  useCommands([canChange && { label: `Save the ${noun}`, icon: IconDeviceFloppy, keys: 'mod+S', run: save }]);

  const moreTabs = ['About', ...(stored && tab ? [tab.label] : []), ...(stored && administrator ? ['History'] : [])];
  const shown = moreTabs.find((label) => label.toLowerCase() === asked) ?? kind;

  function leave() {
    forgetUnsaved();
    navigate(paths.admin(area));
  }
  async function discard() {
    const text = `The ${noun} goes back to how it is saved.`;
    if (await confirmed({ title: 'Discard your changes?', text, confirm: 'Discard', danger: true })) editing.discard();
  }

  const actions = stored && (
    <>
      {Tools && <Tools stored={stored} dirty={dirty} save={save} />}
      {canChange && <DefinitionMenu kind={kind} name={stored.name} large onDeleted={leave} />}
    </>
  );
  return (
    <Page
      title={stored?.name ?? `New ${noun}`}
      trail={trailOf(kind)}
      beside={isDisabled(editing.opened) && <Badge color="gray">Disabled</Badge>}
      description={stored?.helpText}
      actions={actions}
    >
      <MessageList messages={notes} />
      {gone && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />} py="xs">
          This {noun} has been deleted or renamed. Saving makes a new one of what you see here.
        </Alert>
      )}
      {newer && !gone && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />} py="xs">
          {newer.lastChangedBy} changed this {noun} on <Time seconds={newer.modifiedTime} />, after you opened it.
        </Alert>
      )}
      {stored && !gone && Notice && <Notice stored={stored} dirty={dirty} save={save} />}
      <Tabs value={shown} keepMounted={false} onChange={(it) => setTab(it === kind ? undefined : it?.toLowerCase())}>
        <Tabs.List>
          <Tabs.Tab value={kind}>{capitalised(noun)}</Tabs.Tab>
          {moreTabs.map((label) => (
            <Tabs.Tab key={label} value={label}>
              {label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={kind} key={editing.generation}>
          <WithAside
            aside={
              Aside && (
                <Box pt="md">
                  <Aside draft={draft} stored={stored} />
                </Box>
              )
            }
          >
            <fieldset disabled={!canChange} className={classes.whole}>
              <Clause title="Name">
                <Group>
                  <TextInput
                    aria-label="Name"
                    required
                    flex="1 1 200px"
                    autoFocus={!stored}
                    value={draft.name}
                    onChange={({ target }) => describe({ name: target.value })}
                  />
                  {enabling && (
                    <Switch
                      label="Enabled"
                      checked={!isDisabled(draft)}
                      onChange={({ target }) => change(enabling(target.checked))}
                    />
                  )}
                </Group>
              </Clause>
              <Form draft={draft} change={change} />
            </fieldset>
          </WithAside>
        </Tabs.Panel>
        <Tabs.Panel value="About" pt="md" maw={720}>
          <DescribedFields withoutName value={draft} stored={stored} onChange={describe} readOnly={!canChange} />
        </Tabs.Panel>
        {stored && tab && (
          <Tabs.Panel value={tab.label} pt="md">
            <tab.Panel stored={stored} dirty={dirty} save={save} />
          </Tabs.Panel>
        )}
        {stored && administrator && (
          <Tabs.Panel value="History" pt="md">
            <DefinitionHistory only={{ kind, name: stored.name }} />
          </Tabs.Panel>
        )}
      </Tabs>

      {(dirty || shown === kind || shown === 'About') && (
        <Stack gap="xs" className={classes.bar}>
          {editing.messages.length > 0 && (
            <Box className={classes.messages} tabIndex={0} role="group" aria-label="What the server said">
              <MessageList messages={editing.messages} />
            </Box>
          )}
          <Group gap="xs" justify="flex-end" wrap="nowrap">
            <Text c="dimmed" mr="auto" role="status">
              {!canChange && `Only administrators can change this ${noun}.`}
              {canChange && (dirty || gone || !stored ? 'Not saved yet' : 'All changes are saved')}
            </Text>
            {stored && dirty && (
              <Button variant="default" onClick={() => void discard()}>
                Discard
              </Button>
            )}
            {canChange && <Button onClick={save}>{editing.saving ? 'Saving…' : 'Save'}</Button>}
          </Group>
        </Stack>
      )}
    </Page>
  );
}
