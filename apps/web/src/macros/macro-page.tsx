import { Badge, Button, Stack, Tabs, Textarea, TextInput } from '@mantine/core';
import { messageNumbers, Refusal, refusal, type SavedItem } from '@redress/model';
import { assertParametersExist, macroFaults, parseMacro, printMacro, type Macro } from '@redress/workflow';
import { IconDeviceFloppy, IconPlayerPlay } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { useLocation } from 'wouter';
import { paths, usePathPart } from '../paths.js';
import { useCall } from '../server/queries.js';
import { useIdentity } from '../session/session.js';
import { useCommands } from '../shell/commands.js';
import { confirmed } from '../ui/dialogs.js';
import { forgetUnsaved, useLeaveGuard } from '../ui/leave-guard.js';
import { Refused, showDone, showFailure } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { Loaded, Loading } from '../ui/states.js';
import { useStore } from '../ui/store.js';
import { draft, setDraft, type Draft } from './draft.js';
import { MacroEditor } from './macro-editor.js';
import { MacroMenu } from './macro-menu.js';
import { offerMacro } from './run-dialog.js';
import { readMacro, refreshMacros, saveMacro } from './saved-macros.js';

const trail = [{ label: 'Macros', to: paths.macros }];

/** The text is what gets saved. While the steps are being edited, it follows them. */
interface Edited {
  readonly text: string;
  readonly steps?: Macro;
}

function editedFrom(text: string): Edited {
  const macro = readMacro(text);
  return { text, steps: macro instanceof Refusal ? undefined : macro };
}

/** Asks before it replaces what the user has not seen. */
async function saveOrReplace(name: string, text: string, own: SavedItem | undefined): Promise<SavedItem | undefined> {
  try {
    return await saveMacro(name, text, own);
  } catch (thrown) {
    if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.changedSinceRead) throw thrown;
    const why =
      own?.name === name
        ? 'It has been changed or deleted elsewhere since you opened it.'
        : 'You have a macro of that name.';
    if (!(await confirmed({ title: `Replace "${name}"?`, text: why, confirm: 'Replace', danger: true })))
      return undefined;
    return saveMacro(name, text, own, { replace: true });
  }
}

function Editing({ start, item }: { start: Draft; item?: SavedItem }) {
  const { user } = useIdentity();
  const [, navigate] = useLocation();
  const [saved, setSaved] = useState(item);
  const [name, setName] = useState(start.name);
  const [{ text, steps }, setEdited] = useState(() => editedFrom(start.text));
  const [isChecked, setChecked] = useState(false);
  const own = saved?.owner === user.login ? saved : undefined;
  const read = readMacro(text);
  const isDirty = name !== (saved?.name ?? '') || text !== (saved?.content ?? '');
  useLeaveGuard(isDirty);

  function checked(): Macro {
    setChecked(true);
    if (steps && macroFaults(steps).length > 0)
      throw refusal('badSyntax', 'The macro has faults, which are marked below.');
    const macro = parseMacro(text);
    if (macro.steps.length === 0) throw refusal('badSyntax', 'The macro has no steps.');
    return macro;
  }

  const acting = useMutation({
    async mutationFn(action: 'save' | 'run') {
      const macro = checked();
      if (action === 'run') {
        void offerMacro({ name: name || 'New macro', macro, from: 'button' });
        return;
      }
      if (name.trim() === '') throw refusal('nameEmpty', 'The macro needs a name.');
      const stored = await saveOrReplace(name.trim(), text, own);
      if (!stored) return;
      setSaved(stored);
      setName(stored.name);
      showDone(`Saved "${stored.name}".`);
      await refreshMacros();
      if (own?.name === stored.name) return;
      forgetUnsaved();
      navigate(paths.macro(stored.name), { replace: true });
      if (!saved) setDraft();
    },
  });
  const save = () => acting.isPending || acting.mutate('save');
  const run = () => acting.mutate('run');
  useCommands([
    { label: 'Save the macro', icon: IconDeviceFloppy, keys: 'mod+S', run: save },
    { label: 'Run the macro', icon: IconPlayerPlay, keys: 'mod+Enter', run },
  ]);

  function leave() {
    forgetUnsaved();
    navigate(paths.macros);
  }
  const actions = (
    <>
      {saved && <MacroMenu item={saved} onShared={setSaved} onDeleted={leave} />}
      <Button variant="default" leftSection={<IconPlayerPlay size={16} />} onClick={run}>
        Run
      </Button>
      <Button onClick={save} loading={acting.isPending}>
        {saved && !own ? 'Save as my own' : 'Save'}
      </Button>
    </>
  );
  const badge = saved && saved.groups.length > 0 && (
    <Badge color="gray">{own ? 'Shared' : `Shared by ${saved.owner}`}</Badge>
  );
  return (
    <Page title={saved?.name ?? 'New macro'} trail={trail} beside={badge} actions={actions} width="narrow">
      <Stack>
        <Refused error={acting.error} />
        <TextInput label="Name" required value={name} onChange={({ currentTarget }) => setName(currentTarget.value)} />
        <Tabs
          value={steps ? 'steps' : 'text'}
          onChange={(tab) =>
            tab !== (steps ? 'steps' : 'text') && setEdited(tab === 'steps' ? editedFrom(text) : { text })
          }
          keepMounted={false}
        >
          <Tabs.List mb="md">
            <Tabs.Tab value="steps" disabled={!steps && read instanceof Refusal}>
              Steps
            </Tabs.Tab>
            <Tabs.Tab value="text">Text</Tabs.Tab>
          </Tabs.List>
          <Tabs.Panel value="steps">
            {steps && (
              <MacroEditor
                macro={steps}
                faults={isChecked ? macroFaults(steps) : []}
                onChange={(macro) => setEdited({ text: printMacro(macro), steps: macro })}
              />
            )}
          </Tabs.Panel>
          <Tabs.Panel value="text">
            <Stack gap="xs">
              <Textarea
                aria-label="The macro as text"
                placeholder={"query Ticket\n  where: 'Assigned To' = $USER$"}
                autosize
                minRows={12}
                spellCheck={false}
                styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
                value={text}
                onChange={({ currentTarget }) => setEdited({ text: currentTarget.value })}
              />
              <Refused error={read instanceof Refusal && read} />
            </Stack>
          </Tabs.Panel>
        </Tabs>
      </Stack>
    </Page>
  );
}

/** `?run=1&p.NAME=value` offers to run it. */
function SavedMacro({ item }: { item: SavedItem }) {
  const query = usePageQuery().params;
  const [, navigate] = useLocation();
  const offer = useEffectEvent(async () => {
    const { name, content } = item;
    const given = new Map([...query].flatMap(([key, value]) => (key.startsWith('p.') ? [[key.slice(2), value]] : [])));
    const macro = parseMacro(content);
    assertParametersExist(name, macro, given.keys());
    const here = location.pathname;
    const { kind } = await offerMacro({ name, macro, given, from: 'url' });
    // Coming back to this page must not offer it again.
    if (kind !== 'left' && location.pathname === here)
      navigate(paths.macro(name, { owner: query.get('owner') ?? undefined }), { replace: true });
  });
  const isOffered = query.get('run') === '1';
  useEffect(() => {
    if (isOffered) offer().catch(showFailure);
  }, [isOffered]);
  return <Editing start={{ name: item.name, text: item.content }} item={item} />;
}

function NamedMacro({ name }: { name: string }) {
  const query = usePageQuery().params;
  const stored = useCall('getSavedItem', { kind: 'macro', name, owner: query.get('owner') ?? undefined });
  // The editor starts from what it is first given, which must not be an old copy.
  if (!stored.isFetchedAfterMount) return <Loading />;
  if (stored.data) return <SavedMacro key={stored.data.item.owner} item={stored.data.item} />;
  return (
    <Page title={name} trail={trail}>
      <Loaded query={stored}>{() => null}</Loaded>
    </Page>
  );
}

export default function MacroPage() {
  const name = usePathPart('name');
  const start = useStore(draft);
  return name === '' ? <Editing key={start.text} start={start} /> : <NamedMacro name={name} />;
}
