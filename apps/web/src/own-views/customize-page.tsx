import { Badge, Button, Stack, Text, Title } from '@mantine/core';
import { defaultViewOf, fieldsIn, findCell, isHidden, isPlaceable, labelOf } from '@redress/forms';
import { messageNumbers, Refusal, type Field } from '@redress/model';
import { IconDeviceFloppy, IconLock } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Arrangement, Selection } from '../admin/schemas/canvas/arrangement.js';
import { heldSelection, Placement, SectionPanel } from '../admin/schemas/canvas/placement.js';
import {
  NothingSelected,
  PaletteGroup,
  SectionItem,
  UnplacedFields,
  Workbench,
} from '../admin/schemas/canvas/workbench.js';
import { UndoButtons } from '../ui/tool-button.js';
import { paths, usePathPart } from '../paths.js';
import { calls } from '../server/calls.js';
import { refresh } from '../server/queries.js';
import { useIdentity } from '../session/session.js';
import { useCommands } from '../shell/commands.js';
import { confirmed } from '../ui/dialogs.js';
import { useLeaveGuard } from '../ui/leave-guard.js';
import { Refused, showDone } from '../ui/messages.js';
import { Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { useUndoable } from '../ui/undo.js';
import { addressIn, contentOf, readCustomizing, type Customizing } from './customizing.js';

const title = 'My view';
const trailTo = (schema: string) => [{ label: schema, to: paths.list(schema) }];
const isNeeded = (field: Field) => field.option === 'required' && !field.default;

function Properties({ on }: { on: Arrangement }) {
  const { schema, layout, selection, viewId } = on;
  if (typeof selection === 'object') return <SectionPanel on={on} place={selection} />;
  const found = selection === undefined ? undefined : findCell(layout, selection);
  if (!found) return <NothingSelected />;
  const field = schema.field(found.cell.field);
  return (
    <Stack gap="sm">
      <Title order={2}>{labelOf(field, viewId)}</Title>
      <Placement on={on} found={found} removal={isNeeded(field) ? undefined : 'Hide'} />
      {isNeeded(field) && <Text c="dimmed">A new entry needs this field, so it cannot be hidden.</Text>}
      {isHidden(field, viewId) && <Text c="dimmed">The form shows this field only when it is called for.</Text>}
    </Stack>
  );
}

function OwnViewEditor({ schema, usual, initial, own }: Customizing) {
  const { state: layout, change, reset, undo, redo } = useUndoable(() => initial);
  const [saved, setSaved] = useState({ content: contentOf(initial), version: own?.version ?? 0 });
  const [chosen, select] = useState<Selection>();
  const content = contentOf(layout);
  const dirty = content !== saved.content;
  useLeaveGuard(dirty);

  async function save() {
    const item = { ...addressIn(schema.name), content };
    const answer = await calls.saveItem({ item, version: saved.version }).catch(async (thrown: unknown) => {
      if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.changedSinceRead) throw thrown;
      const text = 'You changed this view in another window meanwhile.';
      return (await confirmed({ title: 'Replace it?', text, confirm: 'Replace' }))
        ? calls.saveItem({ item })
        : undefined;
    });
    if (!answer) return;
    setSaved({ content, version: answer.item.version });
    showDone('Saved your view.');
  }
  async function forget() {
    const text = 'Your own arrangement is deleted, and you get the form that everyone has.';
    if (!(await confirmed({ title: 'Reset your view?', text, confirm: 'Reset', danger: true }))) return;
    if (saved.version > 0) await calls.deleteSavedItem(addressIn(schema.name));
    reset(usual);
    setSaved({ content: contentOf(usual), version: 0 });
    showDone('Your view is reset.');
  }
  const { mutate, error, isPending } = useMutation({
    mutationFn: (deed: () => Promise<void>) => deed(),
    onSuccess: () => void refresh('getSavedItem', 'listSavedItems'),
  });
  useCommands([
    { label: 'Save my view', icon: IconDeviceFloppy, keys: 'mod+S', run: () => dirty && !isPending && mutate(save) },
  ]);

  const selection = heldSelection(layout, chosen);
  const on = { schema, viewId: defaultViewOf(schema)?.id, layout, rearrange: change, selection, select };
  const frames = usual.sections.flatMap(({ heading, frame }) => [heading, frame]);
  const offered = fieldsIn(usual)
    .filter((id) => !frames.includes(id))
    .map((id) => schema.field(id))
    .filter(isPlaceable);

  return (
    <Page
      title={title}
      trail={trailTo(schema.name)}
      description="Arrange this form for yourself. Nobody else sees the change."
      width="fill"
      beside={dirty && <Badge color="yellow">Not saved</Badge>}
      actions={
        <>
          <UndoButtons undo={undo} redo={redo} />
          <Button variant="default" disabled={saved.version === 0 && !dirty} onClick={() => mutate(forget)}>
            Reset
          </Button>
          <Button loading={isPending} disabled={!dirty} onClick={() => mutate(save)}>
            Save
          </Button>
        </>
      }
    >
      <Refused error={error} />
      <Workbench
        on={on}
        palette={
          <>
            <PaletteGroup title="Layout">
              <SectionItem on={on} />
            </PaletteGroup>
            <UnplacedFields on={on} title="Hidden" fields={offered} />
          </>
        }
      >
        <Properties on={on} />
      </Workbench>
    </Page>
  );
}

export default function CustomizePage() {
  const name = usePathPart('schema');
  const { customize, user } = useIdentity();
  const queryFn = () => readCustomizing(name, user.login);
  const query = useQuery({
    queryKey: ['listSavedItems', { name }, 'customizing'],
    queryFn,
    enabled: customize,
    gcTime: 0,
  });
  if (query.data) return <OwnViewEditor {...query.data} />;
  return (
    <Page title={title} trail={trailTo(name)}>
      {customize ? (
        <Loaded query={query}>{() => null}</Loaded>
      ) : (
        <Empty icon={IconLock} title="Own views are for the Customize group">
          An administrator can add you to it.
        </Empty>
      )}
    </Page>
  );
}
