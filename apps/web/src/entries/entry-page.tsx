import { Button, Text } from '@mantine/core';
import type { Layout } from '@redress/forms';
import { coreFields, messageNumbers, Refusal, reservedFields, textIn } from '@redress/model';
import { IconDeviceFloppy, IconFileOff } from '@tabler/icons-react';
import { ValueText } from '../fields/value-text.js';
import { paths, usePathPart } from '../paths.js';
import { useCommands } from '../shell/commands.js';
import { confirmed } from '../ui/dialogs.js';
import { useLeaveGuard } from '../ui/leave-guard.js';
import { useLightOnPaper } from '../ui/light-on-paper.js';
import { showDone, showMessages } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { useStore } from '../ui/store.js';
import { counted } from '../ui/wording.js';
import { askToSettle } from './conflict-dialog.js';
import { custodyCommands } from './custody/custody-commands.js';
import { CustodyNotice } from './custody/custody-notice.js';
import { isMaster, useDistribution } from './custody/distribution.js';
import classes from './entries.module.css';
import { entryCommands } from './entry-commands.js';
import { EntryNews } from './entry-news.js';
import { FormMenu, useHelp } from './form-menu.js';
import { entryPermits } from './form/permits.js';
import { usePresentation } from './form/presentation.js';
import { isWide } from './form/width.js';
import { FormParts, LaidOut } from './form/window-form.js';
import { Opening } from './opening.js';
import { fetchOwn, ownLayoutIn } from './own-items.js';
import { Composer } from './timeline/composer.js';
import { diariesOf } from './timeline/diaries.js';
import { Timeline } from './timeline/timeline.js';
import { useView } from './views.js';
import { desktop, goTo } from './windows/desktop.js';
import { EntryWindow, fetchEntry, type Fetched } from './windows/entry-window.js';
import { takeHandover } from './windows/handover.js';
import { useWindow } from './windows/use-window.js';
import { fetchWindowParts, type WindowParts } from './windows/window-parts.js';

interface EntryParts extends WindowParts {
  readonly fetched: Fetched;
  readonly ownLayout: Layout | undefined;
}

async function fetchParts(name: string, id: string): Promise<EntryParts> {
  const [parts, fetched, view] = await Promise.all([
    fetchWindowParts(name),
    fetchEntry(name, id),
    fetchOwn('view', name),
  ]);
  showMessages(fetched.messages);
  return { ...parts, fetched, ownLayout: ownLayoutIn(view, parts.schema) };
}

const trailOf = (schema: string) => [{ label: schema, to: paths.list(schema) }];
const titleFields = [reservedFields.loginName, reservedFields.groupName, coreFields.shortDescription];

function SaveBar({ window }: { window: EntryWindow }) {
  const { committing, uploading, typed, conflicts } = useStore(window.state);
  const changes = counted(typed.size, 'unsaved change');
  const isChanged = window.isChanged();

  async function discard() {
    const question = {
      title: 'Discard your changes?',
      text: `You have ${changes}.`,
      confirm: 'Discard changes',
      danger: true,
    };
    if (await confirmed(question)) window.discard();
  }

  return (
    <div className={`${classes.bar ?? ''} no-print`}>
      <Button variant={isChanged ? 'filled' : 'default'} loading={committing} onClick={() => void window.press()}>
        Save
      </Button>
      {isChanged && !uploading && (
        <Button variant="default" onClick={() => void discard()}>
          Discard
        </Button>
      )}
      <Text c="dimmed" size="xs" role="status" ml={4}>
        {typed.size > 0 && changes}
        {conflicts.size > 0 && `, ${conflicts.size} also changed by someone else`}
      </Text>
    </div>
  );
}

function EntryBody({ window, layout, isOwn }: { window: EntryWindow; layout: Layout; isOwn: boolean }) {
  const form = usePresentation();
  const diaries = diariesOf(form, layout, isOwn);
  const canSave = window.schema.fields.some(form.settings.permits.writes);
  useCommands([canSave && { label: 'Save', icon: IconDeviceFloppy, keys: 'mod+S', run: () => window.press() }]);

  return (
    <div
      className={classes.entry}
      onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && void window.press()}
    >
      <div className={classes.columns} data-wide={isWide(layout) || undefined}>
        <LaidOut layout={layout} elsewhere={diaries.composed.map(({ id }) => id)} />
        <Timeline window={window} diaries={diaries.shown}>
          {diaries.composed.length + diaries.placed.length > 0 && <Composer diaries={diaries} />}
        </Timeline>
      </div>
      {canSave && <SaveBar window={window} />}
    </div>
  );
}

function OpenEntry({ parts }: { parts: EntryParts }) {
  const { schema, rights } = parts;
  const query = usePageQuery().params;
  const { view, layout, isOwn, switcher } = useView(schema, parts.ownLayout);
  const [help, helpCommand] = useHelp('entry');
  const window = useWindow(
    () =>
      new EntryWindow({
        ...parts,
        desktop,
        mode: query.get('mode') === 'display' ? 'display' : 'modify',
        inputs: takeHandover(query.get('from'))?.values,
        askToSettle,
        leave: ({ all }) => goTo(all ? paths.home : paths.list(schema.name)),
        onSaved: (wasChanged) => showDone(wasChanged ? 'Saved' : 'There is nothing to save'),
      }),
    view?.name,
  );
  const { base } = useStore(window.state);
  const standing = useStore(window.standing);
  const { entryId } = window;
  const distribution = useDistribution(window, standing.entry.version);
  useLeaveGuard(window.isChanged());
  useLightOnPaper();

  const title = titleFields.map((id) => textIn(base.get(id))?.trim()).find(Boolean);
  const permits = entryPermits(rights, standing.roles, window.mode === 'display' || !isMaster(distribution));
  const commands = [...entryCommands(window, rights), ...custodyCommands(window, distribution), helpCommand];
  return (
    <Page
      title={title ?? entryId}
      trail={[...trailOf(schema.name), ...(title ? [{ label: entryId, to: paths.entry(schema.name, entryId) }] : [])]}
      beside={<ValueText value={base.get(coreFields.status)} field={schema.find(coreFields.status)} />}
      actions={
        <>
          {switcher}
          <FormMenu schema={schema.name} commands={commands} />
        </>
      }
    >
      <FormParts window={window} viewId={view?.id} permits={permits} entryId={entryId} help={help}>
        {!standing.gone && <CustodyNotice distribution={distribution} />}
        <EntryNews window={window} standing={standing} />
        <EntryBody window={window} layout={layout} isOwn={isOwn} />
      </FormParts>
    </Page>
  );
}

const explain = (error: unknown) =>
  error instanceof Refusal && error.number === messageNumbers.noSuchEntry ? (
    <Empty icon={IconFileOff} title="There is no such entry">
      It has been deleted, or you have no access to it.
    </Empty>
  ) : undefined;

export default function EntryPage() {
  const [schema, id] = [usePathPart('schema'), usePathPart('id')];
  const query = usePageQuery().params;
  return (
    <Opening
      key={query.get('mode')}
      title={id}
      trail={trailOf(schema)}
      fetch={() => fetchParts(schema, id)}
      explain={explain}
    >
      {(parts) => <OpenEntry parts={parts} />}
    </Opening>
  );
}
