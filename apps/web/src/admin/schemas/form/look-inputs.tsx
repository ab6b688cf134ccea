import { Checkbox, Textarea, TextInput } from '@mantine/core';
import { cellFor, endOf, layoutKindOf, onForm, withCellAt, withoutFields } from '@redress/forms';
import { editsOf, type FieldProps } from './form-designing.js';
import { OneOf, OptionalNumber } from './inputs.js';

/** The words that stand for the field on this view. */
export function LabelInput(props: FieldProps) {
  const { display, look, setDisplay, setLook } = editsOf(props);
  const { name } = props.field;
  switch (layoutKindOf(props.field)) {
    case 'trim':
      return (
        <Textarea
          label="Text"
          autosize
          minRows={2}
          maxRows={12}
          placeholder={name}
          value={look.trimText ?? ''}
          onChange={({ target }) => setLook({ trimText: target.value || undefined })}
        />
      );
    case 'control':
      return (
        <TextInput
          label="Label"
          placeholder={name}
          value={look.buttonText ?? look.menuText ?? display?.label ?? ''}
          onChange={({ target: { value } }) =>
            setLook({ buttonText: value, ...(look.menuText && { menuText: value }) })
          }
        />
      );
    default:
      return (
        <TextInput
          label="Label"
          placeholder={name}
          value={display?.label ?? ''}
          onChange={({ target }) => setDisplay({ label: target.value || undefined })}
        />
      );
  }
}

function ToolbarSwitch({ on, field }: FieldProps) {
  const move = (toToolbar: boolean) =>
    on.rearrange((layout) => {
      if (!toToolbar) return withCellAt(layout, cellFor(field), endOf(layout, onForm));
      return { ...withoutFields(layout, [field.id]), toolbar: [...layout.toolbar, field.id] };
    });
  return (
    <Checkbox
      label="On the toolbar"
      checked={on.layout.toolbar.includes(field.id)}
      onChange={({ target }) => move(target.checked)}
    />
  );
}

export function LookInputs(props: FieldProps) {
  const { display, look, setDisplay, setLook } = editsOf(props);
  const { type } = props.field;
  const layout = layoutKindOf(props.field);
  return (
    <>
      {type.kind === 'selection' && (
        <OneOf
          label="Shown as"
          options={[
            ['dropDown', 'A drop-down list'],
            ['radio', 'Radio buttons'],
            ['checkbox', 'A check box for the first choice'],
          ]}
          value={look.selectionStyle ?? 'dropDown'}
          onChange={(selectionStyle) => setLook({ selectionStyle })}
        />
      )}
      {type.kind === 'character' && (
        <OneOf
          label="Shown as"
          options={[
            ['edit', 'A text box'],
            ['dropDown', 'A drop-down list of its menu'],
            ['masked', 'Dots, like a password'],
          ]}
          value={look.textStyle ?? 'edit'}
          onChange={(textStyle) => setLook({ textStyle })}
        />
      )}
      {(type.kind === 'character' || type.kind === 'diary') && (
        <OptionalNumber
          label="Lines"
          placeholder="Automatic"
          max={100}
          value={look.rows}
          onChange={(rows) => setLook({ rows: rows || undefined })}
        />
      )}
      {(layout === undefined || layout === 'control') && (
        <OneOf
          label="As the form opens"
          options={[
            ['readWrite', 'Enabled'],
            ['readOnly', 'Read-only'],
            ['disabled', 'Disabled'],
          ]}
          value={look.access ?? 'readWrite'}
          onChange={(access) => setLook({ access })}
        />
      )}
      {layout === 'control' && <ToolbarSwitch {...props} />}
      <Checkbox
        label="Hidden, until an active link shows it"
        checked={display?.hidden ?? false}
        onChange={({ target }) => setDisplay({ hidden: target.checked || undefined })}
      />
    </>
  );
}
