import { TextInput } from '@mantine/core';
import { lookOf, newDisplay, withLook } from '@redress/forms';
import type { Display, Field, Schema } from '@redress/model';
import { isFieldEvent } from '@redress/workflow';
import { useSchema } from '../../server/definitions.js';
import { FieldPicker, GroupsPicker } from '../../ui/pickers.js';
import type { Drafts } from './drafts.js';
import { Inputs } from './editing/clause.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages } from './editing/kind-pages.js';
import { idIn } from './inputs/assignment-list.js';
import { Toggles } from './inputs/plain-inputs.js';
import { eventGroups, eventLabels } from './wording.js';
import { OrderInput, orderColumn, schemasColumn, WorkflowForm } from './workflow-form.js';

const isButton = ({ type }: Field) => type.kind === 'layout' && type.layout === 'control';

const textOf = (display: Display | undefined) => lookOf(display).buttonText ?? display?.label ?? '';

/** A link's own button is on every view, unless it came with displays of its own. */
function withText(displays: readonly Display[], schema: Schema | undefined, text: string): Display[] {
  // Emptying the text, perhaps to type another, must not cost an imported button its place and look.
  const isPlain = ({ hidden, bounds, properties }: Display) => !hidden && !bounds && properties.length === 0;
  if (text === '' && displays.every(isPlain)) return [];
  const views = schema?.definition.views.map(({ id }) => id) ?? [];
  const shown = displays.length > 0 ? displays : (views.length > 0 ? views : [0]).map(newDisplay);
  return shown.map((display) =>
    lookOf(display).buttonText === undefined ? { ...display, label: text } : withLook(display, { buttonText: text }),
  );
}

function LinkForm({ draft, change }: FormProps<Drafts['activeLink']>) {
  const { data: schema } = useSchema(draft.schemas[0] ?? '');
  const onField = draft.executeOn.some(isFieldEvent) || draft.focusField !== null;
  const onButton = draft.executeOn.includes('button') || draft.buttonField !== null;
  return (
    <WorkflowForm kind="activeLink" draft={draft} change={change}>
      {eventGroups.map(({ label, events }) => (
        <Toggles
          key={label}
          label={label}
          options={events.map((event) => [event, eventLabels[event]] as const)}
          value={draft.executeOn}
          onChange={(executeOn) => change({ executeOn })}
        />
      ))}
      {(onField || onButton) && (
        <Inputs>
          {onField && (
            <FieldPicker
              label="Focus field"
              description="Whose key, menu or focus sets it off."
              clearable
              schema={schema}
              only={() => true}
              value={idIn(draft.focusField)}
              onChange={(id) => change({ focusField: id ?? null })}
            />
          )}
          {onButton && (
            <FieldPicker
              label="Button field"
              description="A button on the form."
              clearable
              schema={schema}
              only={isButton}
              value={idIn(draft.buttonField)}
              onChange={(id) => change({ buttonField: id ?? null })}
            />
          )}
          {onButton && draft.buttonField === null && (
            <TextInput
              label="Or a button of its own"
              description="The text on it."
              value={textOf(draft.displays[0])}
              onChange={({ target }) => change({ displays: withText(draft.displays, schema, target.value) })}
            />
          )}
        </Inputs>
      )}
      <Inputs>
        <OrderInput draft={draft} change={change} />
        <GroupsPicker
          label="For the groups"
          description="With none, it runs for administrators only."
          value={draft.groups}
          onChange={(groups) => change({ groups })}
        />
      </Inputs>
    </WorkflowForm>
  );
}

const pages: KindPages<'activeLink'> = {
  kind: 'activeLink',
  purpose: "Rules that run in a user's form, as they work in it.",
  columns: [
    orderColumn,
    schemasColumn,
    { title: 'Runs on', value: ({ executeOn }) => executeOn.map((it) => eventLabels[it]).join(', ') || 'When called' },
  ],
  sortedBy: orderColumn.title,
  enabling: (enabled) => ({ enabled }),
  Form: LinkForm,
};

export default function ActiveLinksPage() {
  return <DefinitionPages pages={pages} />;
}
