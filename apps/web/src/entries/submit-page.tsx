import { Button, Group, Spoiler } from '@mantine/core';
import type { Layout } from '@redress/forms';
import { IconCheck, IconDeviceFloppy, IconEraser, IconLock, IconRestore, IconSend } from '@tabler/icons-react';
import { useRef, useState } from 'react';
import { Link } from 'wouter';
import { paths, usePathPart } from '../paths.js';
import { useIdentity } from '../session/session.js';
import { useCommands } from '../shell/commands.js';
import { confirmed } from '../ui/dialogs.js';
import { forgetUnsaved, useLeaveGuard } from '../ui/leave-guard.js';
import { showDone, showFailure } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { useStore } from '../ui/store.js';
import classes from './entries.module.css';
import { FormMenu, useHelp } from './form-menu.js';
import { isWide } from './form/width.js';
import { submitPermits } from './form/permits.js';
import { WindowForm } from './form/window-form.js';
import { Opening } from './opening.js';
import { fetchOwn, forgetOwnDefaults, ownLayoutIn, saveOwnDefaults } from './own-items.js';
import { useView } from './views.js';
import { desktop, goTo } from './windows/desktop.js';
import { takeHandover } from './windows/handover.js';
import { valuesFromText } from './windows/stored-values.js';
import { SubmitWindow, type Submitted } from './windows/submit-window.js';
import { useWindow } from './windows/use-window.js';
import { fetchWindowParts, type WindowParts } from './windows/window-parts.js';

interface SubmitParts extends WindowParts {
  readonly ownLayout: Layout | undefined;
  readonly defaultsText: string | undefined;
}

async function fetchParts(name: string): Promise<SubmitParts> {
  const [parts, view, defaultsText] = await Promise.all([
    fetchWindowParts(name),
    fetchOwn('view', name),
    fetchOwn('defaults', name),
  ]);
  return { ...parts, ownLayout: ownLayoutIn(view, parts.schema), defaultsText };
}

const trailOf = (schema: string) => [{ label: schema, to: paths.list(schema) }];
const submittedText = ({ entryId }: Submitted) => (entryId ? `${entryId} was submitted` : 'Submitted');

const SchemaHelp = ({ text }: { text: string }) => (
  <Spoiler maxHeight={66} showLabel="Show all of the help" hideLabel="Show less">
    <div className="verbatim">{text}</div>
  </Spoiler>
);

interface SubmitFormProps {
  readonly parts: SubmitParts;
  readonly onSubmitted: (submitted: Submitted, wantsAnother: boolean) => void;
}

function SubmitForm({ parts, onSubmitted }: SubmitFormProps) {
  const { schema, rights } = parts;
  const query = usePageQuery().params;
  const { guest } = useIdentity().user;
  const { view, layout, switcher } = useView(schema, parts.ownLayout);
  const [help, helpCommand] = useHelp('submit');
  const [ownDefaults, setOwnDefaults] = useState(() =>
    parts.defaultsText === undefined ? undefined : valuesFromText(parts.defaultsText, schema),
  );
  const wantsAnother = useRef(false);
  const window = useWindow(
    () =>
      new SubmitWindow({
        ...parts,
        desktop,
        ownDefaults: ownDefaults ?? new Map(),
        handover: takeHandover(query.get('from')),
        leave: ({ all }) => goTo(all || !schema.storedFields.length ? paths.home : paths.list(schema.name)),
        onSubmitted: (submitted) => onSubmitted(submitted, wantsAnother.current),
      }),
    view?.name,
  );
  const { committing } = useStore(window.state);
  useLeaveGuard(window.isChanged());

  async function submit(another = false) {
    wantsAnother.current = another;
    await window.press();
  }

  async function keepDefaults() {
    const { presets } = window;
    await saveOwnDefaults(schema.name, presets);
    setOwnDefaults(presets);
    showDone('New entries will start with these values');
  }

  async function forgetDefaults() {
    await forgetOwnDefaults(schema.name);
    setOwnDefaults(undefined);
    if (!window.isChanged()) await window.reset(new Map());
    showDone('Your defaults are forgotten');
  }

  async function reset() {
    const question = {
      title: 'Start again?',
      text: 'What you have typed is lost.',
      confirm: 'Start again',
      danger: true,
    };
    if (!window.isChanged() || (await confirmed(question))) await window.reset(ownDefaults ?? new Map());
  }

  useCommands([{ label: 'Submit', icon: IconSend, keys: 'mod+S', run: submit }]);
  const commands = [
    { label: 'Reset to the defaults', icon: IconRestore, run: reset },
    !guest && { label: 'Save as my defaults', icon: IconDeviceFloppy, run: () => keepDefaults().catch(showFailure) },
    ownDefaults !== undefined && {
      label: 'Forget my defaults',
      icon: IconEraser,
      run: () => forgetDefaults().catch(showFailure),
    },
    helpCommand,
  ];
  const permits = submitPermits(rights, window.values);
  const isOfUse = schema.fields.some(
    (field) => permits.writes(field) || (field.type.kind === 'layout' && permits.sees(field)),
  );
  const helpText = schema.definition.helpText.trim();
  const isDisplayOnly = schema.definition.shape.kind === 'displayOnly';

  return (
    <Page
      title={isDisplayOnly ? schema.name : `New ${schema.name}`}
      trail={isDisplayOnly ? [] : trailOf(schema.name)}
      description={help === 'below' && helpText && <SchemaHelp text={helpText} />}
      width={isWide(layout) ? 'normal' : 'narrow'}
      actions={
        <>
          {switcher}
          <FormMenu schema={schema.name} commands={commands} />
        </>
      }
    >
      {isOfUse ? (
        <div onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && void submit()}>
          <WindowForm window={window} viewId={view?.id} layout={layout} permits={permits} help={help} />
          <div className={`${classes.bar ?? ''} no-print`}>
            <Button loading={committing && !wantsAnother.current} onClick={() => void submit()}>
              Submit
            </Button>
            {schema.isRegular && (
              <Button variant="default" loading={committing && wantsAnother.current} onClick={() => void submit(true)}>
                Submit and add another
              </Button>
            )}
          </div>
        </div>
      ) : (
        <Empty icon={IconLock} title="You cannot submit entries here">
          This schema has no field that you may fill in.
        </Empty>
      )}
    </Page>
  );
}

function Submitting({ schema }: { schema: string }) {
  const [round, setRound] = useState(0);
  const [done, setDone] = useState<Submitted>();
  const query = usePageQuery().params;

  function again() {
    setDone(undefined);
    setRound(round + 1);
    scrollTo(0, 0);
  }

  function moveOn(submitted: Submitted, wantsAnother: boolean) {
    forgetUnsaved();
    if (!wantsAnother && !submitted.isVisible) {
      setDone(submitted);
      return;
    }
    showDone(submittedText(submitted));
    if (wantsAnother) again();
    else goTo(paths.entry(schema, submitted.entryId, { view: query.get('view') ?? undefined }));
  }

  if (!done) {
    return (
      <Opening key={round} title={schema} trail={[]} fetch={() => fetchParts(schema)}>
        {(parts) => <SubmitForm parts={parts} onSubmitted={moveOn} />}
      </Opening>
    );
  }
  const actions = (
    <Group gap="xs">
      <Button component={Link} href={paths.home} variant="default">
        Go to the home page
      </Button>
      <Button autoFocus onClick={again}>
        Submit another
      </Button>
    </Group>
  );
  return (
    <Page title={schema} width="narrow">
      <Empty icon={IconCheck} color="green" title={submittedText(done)} action={actions}>
        {done.entryId && 'You have no access to it from here on.'}
      </Empty>
    </Page>
  );
}

export default function SubmitPage() {
  const query = usePageQuery().params;
  return <Submitting key={query.get('from')} schema={usePathPart('schema')} />;
}
