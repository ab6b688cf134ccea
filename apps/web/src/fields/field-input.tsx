import { Input } from '@mantine/core';
import { labelOf } from '@redress/forms';
import { isBlank, isPassword } from '@redress/model';
import { useId } from 'react';
import { AttachmentSlots } from './attachment-slots.js';
import { FieldLabel } from './field-label.js';
import classes from './fields.module.css';
import { GroupListInput } from './group-list-input.js';
import type { FieldInputProps, Framing, KindProps } from './input-props.js';
import { SelectionInput } from './selection-input.js';
import { MaskedInput, TextualInput } from './textual-input.js';
import { TypedInput } from './typed-input.js';
import { isGroupList, ValueText } from './value-text.js';

export const isMasked = ({ field, look }: Pick<FieldInputProps, 'field' | 'look'>): boolean =>
  isPassword(field) || look?.textStyle === 'masked';

function ReadOnly(props: KindProps) {
  const { field, value, look, framing } = props;
  const label = value?.type === 'selection' ? look?.choiceLabels?.get(value.value) : undefined;
  return (
    <>
      <div role="group" aria-labelledby={framing['aria-labelledby']} tabIndex={-1} className={classes.readOnly}>
        {isBlank(value) ? (
          <span className={classes.none} />
        ) : isMasked(props) ? (
          '••••••••'
        ) : (
          label?.trim() || <ValueText value={value} field={field} />
        )}
      </div>
      {framing.error && <Input.Error>{framing.error}</Input.Error>}
    </>
  );
}

function InputOfKind(props: KindProps) {
  const { field, readOnly, framing } = props;
  if (field.type.kind === 'attachment') {
    return <AttachmentSlots slots={[props]} labelId={framing['aria-labelledby']} onUpload={props.onUpload} />;
  }
  if (readOnly) return <ReadOnly {...props} />;
  switch (field.type.kind) {
    case 'character':
      if (isGroupList(field)) return <GroupListInput {...props} />;
      return isMasked(props) ? <MaskedInput {...props} /> : <TextualInput {...props} />;
    case 'diary':
      return <TextualInput {...props} />;
    case 'selection':
      return <SelectionInput {...props} />;
    case 'layout':
      return null;
    default:
      return <TypedInput {...props} />;
  }
}

/** The input for a field of any type. A diary's value is the note to be added. */
export function FieldInput(props: FieldInputProps) {
  const { field, error, help, readOnly } = props;
  const id = useId();
  const label = props.label ?? labelOf(field);
  const required = props.required && !readOnly;
  const helpText = (help && field.helpText.trim()) || undefined;
  const isBelow = help === 'below' && !readOnly && field.type.kind !== 'attachment';
  const framing: Framing = {
    id,
    'aria-labelledby': `${id}-name`,
    'aria-required': required || undefined,
    error,
    description: helpText,
    descriptionProps: { className: isBelow ? classes.help : classes.unseen },
    inputWrapperOrder: ['input', 'error', 'description'],
  };

  return (
    <div className={classes.field}>
      <FieldLabel
        id={framing['aria-labelledby']}
        htmlFor={id}
        required={required}
        unseen={props.label === null}
        tip={isBelow ? undefined : helpText}
      >
        {label}
      </FieldLabel>
      <InputOfKind {...props} label={label} framing={framing} />
    </div>
  );
}
