import { List, Stack, Text } from '@mantine/core';
import { allPages } from '@redress/client/web';
import { messageNumbers, Refusal, Schema, type EditSchema, type Message } from '@redress/model';
import { useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { calls } from '../../../server/calls.js';
import { refresh } from '../../../server/queries.js';
import { confirmed } from '../../../ui/dialogs.js';
import { useLeaveGuard } from '../../../ui/leave-guard.js';
import { messagesOf, showDone } from '../../../ui/messages.js';
import { useUndoable, type Change } from '../../../ui/undo.js';
import { editFor } from './changes.js';
import { combined, type Combined } from './combining.js';
import { designOf, schemaOf, type Design } from './design.js';

/** What each tab works on. */
export interface Designing {
  readonly design: Design;
  /** As it would be saved. */
  readonly schema: Schema;
  readonly change: Change<Design>;
}

export async function readDesign(name: string): Promise<Design> {
  // The revision is read first, so that it is never newer than the fields.
  const { schema, revision } = await calls.getSchema({ name });
  const page = (pageToken?: string) => calls.listFields({ schema: name, pageToken });
  return designOf(new Schema(0, schema, await allPages(page, ({ fields }) => fields)), revision);
}

const Items = ({ items }: { items: readonly string[] }) => (
  <List size="sm" mah={240} style={{ overflowY: 'auto' }} tabIndex={0}>
    {items.map((item) => (
      <List.Item key={item}>{item}</List.Item>
    ))}
  </List>
);

const mayCombine = ({ definition }: Schema, { overridden, lost }: Combined) =>
  confirmed({
    title: 'This schema was changed meanwhile',
    confirm: overridden.length > 0 ? 'Save mine over theirs' : 'Keep both and save',
    danger: overridden.length > 0,
    text: (
      <Stack gap="xs">
        <Text>
          {definition.lastChangedBy} saved {definition.name} after you opened it.{' '}
          {overridden.length > 0 && 'Their changes are kept, except these, which you changed too:'}
          {overridden.length + lost.length === 0 && 'You changed different things.'}
        </Text>
        {overridden.length > 0 && <Items items={overridden} />}
        {lost.length > 0 && (
          <>
            <Text>They deleted these fields, so your changes to them are not saved:</Text>
            <Items items={lost} />
          </>
        )}
      </Stack>
    ),
  });

/** The deleted fields that hold data, if nothing else stands in the way. */
function fieldsWithData(thrown: Refusal, { deleteFields }: EditSchema, stored: Schema): string[] {
  const deleted = deleteFields.map((id) => stored.field(id).name);
  const named = thrown.messages.map(({ number, field = '' }) => (number === messageNumbers.holdsData ? field : ''));
  return named.every((name) => deleted.includes(name)) ? named : [];
}

const mayDeleteData = (fields: readonly string[]) =>
  confirmed({
    title: 'Delete the values too?',
    confirm: 'Delete the values and save',
    danger: true,
    text: (
      <Stack gap="xs">
        <Text>Entries hold values in these fields. Neither undo nor a rollback brings them back.</Text>
        <Items items={fields} />
      </Stack>
    ),
  });

/** Undefined if the user thought better of it. */
async function send(design: Design, deleteData?: boolean): Promise<readonly Message[] | undefined> {
  const edit = editFor(design, schemaOf(design));
  if (!edit) return [];
  try {
    return (await calls.editSchema({ ...edit, deleteData })).messages;
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    if (thrown.number === messageNumbers.changedSinceRead) {
      const { stored, revision } = await readDesign(edit.name);
      const both = combined(design, stored, revision);
      return (await mayCombine(stored, both)) ? send(both.design) : undefined;
    }
    const fields = deleteData ? [] : fieldsWithData(thrown, edit, design.stored);
    if (fields.length === 0) throw thrown;
    return (await mayDeleteData(fields)) ? send(design, true) : undefined;
  }
}

/** `latest` is the schema as the server last gave it. It is followed for as long as there is nothing to lose. */
export function useDesign(latest: Design, onRenamed: (name: string) => void) {
  const { state: design, change, reset, undo, redo } = useUndoable(() => latest);
  const schema = useMemo(() => schemaOf(design), [design]);
  const dirty = useMemo(() => editFor(design, schema) !== undefined, [design, schema]);
  const [saving, setSaving] = useState(false);
  const [messages, setMessages] = useState<readonly Message[]>([]);
  useLeaveGuard(dirty);

  const [seen, setSeen] = useState(latest.revision);
  if (seen !== latest.revision) {
    setSeen(latest.revision);
    if (!dirty && latest.revision !== design.revision) reset(latest);
  }

  async function save() {
    if (saving || !dirty) return;
    const focused = document.activeElement;
    setSaving(true);
    try {
      const warnings = await send(design);
      if (!warnings) return;
      setMessages(warnings);
      reset(await readDesign(schema.name));
      showDone(`Saved ${schema.name}.`);
      if (schema.name !== design.stored.name) onRenamed(schema.name);
      void refresh();
    } catch (thrown) {
      setMessages(messagesOf(thrown));
    } finally {
      flushSync(() => setSaving(false));
      if (focused instanceof HTMLElement) focused.focus();
    }
  }

  const dismiss = () => setMessages([]);
  return { design, schema, change, undo, redo, dirty, saving, save, messages, dismiss };
}
