import { ActionIcon, Button, Group, Modal, Stack, Text } from '@mantine/core';
import { labelOf } from '@redress/forms';
import { convertForField } from '@redress/language';
import { collecting, error, isBlank, refuseOnError, type Field, type Schema, type Values } from '@redress/model';
import { IconX } from '@tabler/icons-react';
import { useEffect, useRef, useState } from 'react';
import { FocusFrame } from '../../entries/form/focus-frame.js';
import type { FormWindow } from '../../entries/windows/form-window.js';
import { useLinkedWindow } from '../../entries/windows/use-linked-window.js';
import { FieldInput, isMasked } from '../../fields/field-input.js';
import { ValueText } from '../../fields/value-text.js';
import { recordStep } from '../../macros/recording.js';
import { calls } from '../../server/calls.js';
import { locale } from '../../server/locale.js';
import { ask } from '../../ui/dialogs.js';
import { MessageList, showDone } from '../../ui/messages.js';
import { FieldPicker } from '../../ui/pickers.js';
import { useStore } from '../../ui/store.js';
import { entries, runInDialog } from './bulk-dialog.js';
import { BulkRun } from './bulk-run.js';
import { changeableFields, qualificationOf, snapshotOf, type Targets } from './targets.js';

interface Plan {
  readonly ids: readonly string[];
  readonly values: Values;
}

const Summary = ({ schema, values }: { schema: Schema; values: Values }) =>
  Array.from(values, ([id, value]) => {
    const field = schema.field(id);
    return (
      <div key={id}>
        <Text size="xs" c="dimmed">
          {labelOf(field)}
        </Text>
        <Text component="div" className="verbatim" lineClamp={4}>
          {isBlank(value) ? (
            <em>Cleared</em>
          ) : isMasked({ field }) ? (
            '••••••••'
          ) : (
            <ValueText value={value} field={field} />
          )}
        </Text>
      </div>
    );
  });

/** The fields that the user has added, which can be empty, and those that links have set. */
const valuesOf = (edits: Values, added: readonly number[], changeable: readonly Field[]): Values =>
  new Map(
    [...added, ...edits.keys()]
      .filter((id) => changeable.some((field) => field.id === id))
      .map((id) => [id, edits.get(id) ?? null]),
  );

interface NewValuesProps {
  readonly window: FormWindow;
  readonly changeable: readonly Field[];
  readonly added: readonly number[];
  readonly onAdded: (added: readonly number[]) => void;
}

function NewValues({ window, changeable, added, onAdded }: NewValuesProps) {
  const { schema } = window;
  const { edits, errors, adjustments, focus } = useStore(window.state);
  const isLocked = (id: number) => (adjustments.get(id)?.access ?? 'readWrite') !== 'readWrite';
  // A hidden field that has a value is still shown, since it will be written.
  const isOffered = ({ id }: Field) => !isLocked(id) && !adjustments.get(id)?.hidden;
  const values = valuesOf(edits, added, changeable);
  function remove(field: Field) {
    window.type(field, null);
    onAdded(added.filter((id) => id !== field.id));
  }

  return (
    <>
      {Array.from(values, ([id, value]) => {
        const field = schema.field(id);
        return (
          <Group key={id} gap="xs" wrap="nowrap" align="start">
            <div style={{ flex: 1, minWidth: 0 }}>
              <FocusFrame window={window} field={id} isWanted={focus === id}>
                <FieldInput
                  {...{ schema, field, value }}
                  label={adjustments.get(id)?.label}
                  menu={adjustments.get(id)?.menu}
                  readOnly={isLocked(id)}
                  error={errors.find((message) => window.fieldOf(message) === field)?.text}
                  onChange={(changed) => {
                    if (!added.includes(id)) onAdded([...values.keys()]);
                    window.type(field, changed);
                  }}
                  onMenuOpen={() => window.openMenu(field)}
                  onChoice={() => void window.fire('menuChoice', { field: id })}
                  onUpload={(done) => window.awaitUpload(done)}
                />
              </FocusFrame>
            </div>
            <ActionIcon mt={28} aria-label={`Leave ${labelOf(field)} as it is`} onClick={() => remove(field)}>
              <IconX size={16} />
            </ActionIcon>
          </Group>
        );
      })}
      <FieldPicker
        aria-label="Add a field to change"
        placeholder="Add a field to change"
        schema={schema}
        only={(field) => changeable.includes(field) && isOffered(field) && !values.has(field.id)}
        value={undefined}
        onChange={(id) => id !== undefined && onAdded([...values.keys(), id])}
      />
      <MessageList messages={errors.filter((message) => !values.has(window.fieldOf(message)?.id ?? 0))} />
    </>
  );
}

/** Finds what would be refused for every entry, before any is tried. */
function checkValues(schema: Schema, values: Values): void {
  const faults = values.size === 0 ? [error('noValues', 'Add a field to change.')] : [];
  for (const [id, value] of values) {
    const field = schema.field(id);
    collecting(faults, () => convertForField(value, schema, field, locale()));
    if (isBlank(value) && (field.option === 'required' || field.type.kind === 'diary')) {
      faults.push(error('requiredSetToNull', 'This field cannot be cleared.', schema.subject(field)));
    }
  }
  refuseOnError(faults);
}

function ModifyAllDialog({ targets, onClose }: { targets: Targets; onClose: (plan?: Plan) => void }) {
  const { schema } = targets.rights;
  const changeable = changeableFields(targets.rights);
  const [added, setAdded] = useState<readonly number[]>([]);
  const [plan, setPlan] = useState<Plan>();
  const [planning, setPlanning] = useState(false);
  const reading = useRef<AbortController>(undefined);
  useEffect(() => () => reading.current?.abort(), []);

  async function makePlan({ state }: FormWindow): Promise<boolean> {
    const values = valuesOf(state.get().edits, added, changeable);
    checkValues(schema, values);
    const { signal } = (reading.current = new AbortController());
    try {
      setPlan({ values, ids: await snapshotOf(targets, signal) });
    } catch (thrown) {
      if (!signal.aborted) throw thrown;
    }
    return true;
  }
  const window = useLinkedWindow(schema, 'modifyAll', { onCommit: makePlan, onClose, drawsErrors: true });

  function proceed() {
    setPlanning(true);
    void window?.press().then(() => setPlanning(false));
  }

  return (
    <Modal
      opened
      size="lg"
      title={plan ? `Modify ${entries(plan.ids.length)}?` : `Modify ${entries(targets.count)}`}
      closeOnClickOutside={false}
      closeOnEscape={added.length === 0}
      onClose={() => onClose()}
    >
      <Stack>
        <Text c="dimmed">
          {plan
            ? 'Each gets these values, and its workflow runs.'
            : 'Only the fields that you add are changed. One that you leave empty is cleared.'}
        </Text>
        {plan && <Summary schema={schema} values={plan.values} />}
        {!plan && window && <NewValues {...{ window, changeable, added }} onAdded={setAdded} />}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => (plan ? setPlan(undefined) : onClose())}>
            {plan ? 'Back' : 'Cancel'}
          </Button>
          {/* The second half of a double click must not confirm a count that nobody has read. */}
          <Button
            disabled={plan?.ids.length === 0}
            onClick={({ detail: clicks }) => clicks < 2 && (plan ? onClose(plan) : proceed())}
          >
            {plan ? `Modify ${entries(plan.ids.length)}` : planning ? 'Counting…' : 'Continue'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** Asks for new values, and gives them to the targets. Resolves with whether anything was changed. */
export async function modifyAll(targets: Targets): Promise<boolean> {
  const plan = await ask<Plan | undefined>((close) => <ModifyAllDialog targets={targets} onClose={close} />);
  if (!plan) return false;

  const schema = targets.rights.schema.name;
  const values = new Map(Array.from(plan.values, ([id, value]) => [String(id), value]));
  const run = new BulkRun(plan.ids, (entryId) => calls.setEntry({ schema, entryId, values }));
  const done = await runInDialog(run, { title: 'Modifying entries', done: 'modified', schema });
  if (done === 0) return false;
  recordStep({ kind: 'modifyAll', schema, qualification: qualificationOf(targets), values: plan.values });
  showDone(`Modified ${entries(done)}.`);
  return true;
}
