import { accessOf, choiceLabelsOf, displayOf, isHidden, labelOf, lookOf, type Cell } from '@redress/forms';
import type { Field, Schema } from '@redress/model';
import { IconEyeOff } from '@tabler/icons-react';
import { kindOf } from '../field-kinds.js';
import classes from './canvas.module.css';

interface FaceProps {
  readonly cell: Cell;
  readonly field: Field;
  readonly schema: Schema;
  readonly viewId: number | undefined;
}

const mostLines = 8;

function defaultText(field: Field, viewId: number | undefined): string | undefined {
  if (field.default?.kind === 'keyword') return `$${field.default.keyword}$`;
  const value = field.default?.value;
  if (value?.type === 'selection') return choiceLabelsOf(field, viewId).find((it) => it.value === value.value)?.label;
  return value?.type === 'character' ? value.value : undefined;
}

function Box({ cell, field, schema, viewId }: FaceProps) {
  const { label, icon: Icon } = kindOf(field);
  const { rows = field.type.kind === 'diary' ? 3 : 1, selectionStyle } = lookOf(displayOf(field, viewId));
  if (cell.kind === 'table' || cell.kind === 'attachments') {
    const inside = (cell.kind === 'table' ? cell.columns : cell.attachments).flatMap((id) => schema.find(id) ?? []);
    return (
      <span aria-hidden className={classes.table}>
        {inside.map((each) => (
          <span key={each.id}>{labelOf(each, viewId)}</span>
        ))}
        {inside.length === 0 && <span>Empty</span>}
      </span>
    );
  }
  if (field.type.kind === 'selection' && (selectionStyle === 'radio' || selectionStyle === 'checkbox')) {
    const choices = choiceLabelsOf(field, viewId).slice(0, selectionStyle === 'radio' ? undefined : 1);
    return (
      <span aria-hidden className={classes.choices} data-style={selectionStyle}>
        {choices.map((choice) => (
          <span key={choice.value}>{choice.label}</span>
        ))}
      </span>
    );
  }
  const isLocked = field.option === 'system' || accessOf(field, viewId) !== 'readWrite';
  return (
    <span
      aria-hidden
      className={classes.box}
      data-locked={isLocked || undefined}
      style={{ height: 14 + 20 * Math.min(mostLines, Math.max(1, rows)) }}
    >
      <span>{defaultText(field, viewId) ?? label}</span>
      <Icon size={15} />
    </span>
  );
}

/** What the picture says to those who cannot see it. */
export const descriptionOf = (field: Field, viewId: number | undefined): string =>
  [kindOf(field).label, field.option === 'required' && 'required', isHidden(field, viewId) && 'hidden']
    .filter(Boolean)
    .join(', ');

/** A picture of how a cell looks on the form. */
export function CellFace(props: FaceProps) {
  const { cell, field, viewId } = props;
  const label = labelOf(field, viewId);
  const hidden = isHidden(field, viewId) && <IconEyeOff size={14} />;
  if (cell.kind === 'button' || cell.kind === 'text') {
    return (
      <span className={cell.kind === 'button' ? classes.button : classes.text}>
        <span>{label}</span>
        {hidden}
      </span>
    );
  }
  return (
    <>
      <span className={classes.label}>
        <span>{label}</span>
        {field.option === 'required' && <b aria-hidden>*</b>}
        {hidden}
      </span>
      {cell.kind !== 'pages' && <Box {...props} />}
    </>
  );
}
