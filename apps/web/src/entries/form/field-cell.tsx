import { sameValue } from '@redress/language';
import type { Field } from '@redress/model';
import { memo, useId } from 'react';
import { AttachmentSlots } from '../../fields/attachment-slots.js';
import { FieldInput } from '../../fields/field-input.js';
import { FieldLabel } from '../../fields/field-label.js';
import type { FieldInputProps } from '../../fields/input-props.js';
import { attachmentUrl } from '../../paths.js';
import { valueIn } from '../windows/edits.js';
import type { FormWindow } from '../windows/form-window.js';
import { FocusFrame } from './focus-frame.js';
import { usePresentation, type Presentation } from './presentation.js';

function shownOf(form: Presentation, field: Field) {
  const { state, window, settings } = form;
  const { entryId } = settings;
  const value = valueIn(state, field.id);
  const isStoredFile = value?.type === 'attachment' && sameValue(value, state.base.get(field.id));
  return {
    field,
    value,
    label: form.labelOf(field),
    error: form.errorOf(field),
    readOnly: form.isReadOnly(field),
    downloadUrl: entryId && isStoredFile ? attachmentUrl(window.schema.name, entryId, field.id) : undefined,
  };
}

interface WiredProps extends Omit<FieldInputProps, 'schema' | 'onChange'> {
  readonly window: FormWindow;
  readonly isWanted: boolean;
}

/** A key press draws only its own field again, however large the form. */
const Wired = memo(function Wired({ window, isWanted, ...props }: WiredProps) {
  const { field } = props;
  return (
    <FocusFrame window={window} field={field.id} isWanted={isWanted}>
      <FieldInput
        {...props}
        schema={window.schema}
        onChange={(value) => window.type(field, value)}
        onChoice={() => void window.fire('menuChoice', { field: field.id })}
        onMenuOpen={() => window.openMenu(field)}
        onUpload={(done) => window.awaitUpload(done)}
      />
    </FocusFrame>
  );
});

export function FieldCell({ field, label }: { field: Field; label?: null }) {
  const form = usePresentation();
  const { window, state, settings } = form;
  const isDiary = field.type.kind === 'diary';
  const shown = shownOf(form, field);
  // A diary that has items is not empty, and a search or a modify-all needs no value.
  const needsValue = window.mode !== 'search' && window.mode !== 'modifyAll' && !(isDiary && settings.entryId);
  return (
    <Wired
      {...shown}
      window={window}
      isWanted={state.focus === field.id}
      label={label === null ? null : shown.label}
      required={field.option === 'required' && needsValue}
      look={form.lookOf(field)}
      menu={state.adjustments.get(field.id)?.menu}
      help={settings.help ?? 'tip'}
      placeholder={isDiary ? 'Add a note' : undefined}
    />
  );
}

export function PoolCell({ field, attachments }: { field: Field; attachments: readonly number[] }) {
  const form = usePresentation();
  const { window, state } = form;
  const labelId = useId();
  const slots = attachments.map((id) => {
    const shown = shownOf(form, form.field(id));
    const onChange: FieldInputProps['onChange'] = (value) => window.type(shown.field, value);
    return { ...shown, readOnly: shown.readOnly || form.isDisabled(field), onChange };
  });
  return (
    <FocusFrame window={window} field={field.id} isWanted={[field.id, ...attachments].includes(state.focus ?? 0)}>
      <FieldLabel id={labelId} tip={field.helpText} required={slots.some((it) => it.field.option === 'required')}>
        {form.labelOf(field)}
      </FieldLabel>
      <AttachmentSlots slots={slots} labelId={labelId} onUpload={(done) => window.awaitUpload(done)} />
    </FocusFrame>
  );
}
