import { callerLocale } from '@redress/client';
import {
  choiceLabelsOf,
  displayOf,
  fieldsIn,
  filterLayout,
  layoutOf,
  lookOf,
  type Cell,
  type Section,
} from '@redress/forms';
import { formatValue } from '@redress/language';
import { isPassword, type ActiveLink, type Field } from '@redress/model';
import { details, valueText } from '../../../output/layout.js';
import { safeLine, safeLines } from '../../../output/safe-text.js';
import type { FormState } from './form-state.js';

/** What the user can choose by its number. */
export type FormItem = { readonly label: string } & (
  | { readonly kind: 'field' | 'button'; readonly field: Field }
  | { readonly kind: 'table'; readonly field: Field; readonly columns: readonly Field[] }
  | { readonly kind: 'link'; readonly name: string }
);

type Part = FormItem | { readonly kind: 'heading' | 'text'; readonly label: string };

const locale = callerLocale();

export const isMasked = (state: FormState, field: Field): boolean =>
  isPassword(field) || lookOf(displayOf(field, state.viewId)).textStyle === 'masked';

/** The value as it stands now. For a diary, that is its new note. */
export function shownText(state: FormState, field: Field): string {
  if (state.mode === 'search') return state.examples.get(field.id) ?? '';
  const value = state.value(field.id);
  if (value && isMasked(state, field)) return '********';
  if (value?.type === 'attachment') return valueText(value);
  const choice =
    value?.type === 'selection' && choiceLabelsOf(field, state.viewId).find((it) => it.value === value.value);
  return choice ? choice.label : formatValue(value, field, locale);
}

function partsOf(state: FormState, ownButtons: readonly ActiveLink[]): Part[] {
  const { schema, viewId } = state;
  const whole = layoutOf(schema, viewId);
  const layout = filterLayout(whole, (id) => state.isShown(schema.field(id)));
  const named = <Kind>(kind: Kind, id: number) => ({
    kind,
    field: schema.field(id),
    label: state.label(schema.field(id)),
  });
  const inCell = (cell: Cell): Part[] => {
    switch (cell.kind) {
      case 'pages':
        return cell.pages.flatMap((page) => [
          named('heading' as const, page.field),
          ...page.sections.flatMap(inSection),
        ]);
      case 'attachments':
        return cell.attachments.map((id) => named('field' as const, id));
      case 'table':
        return [{ ...named(cell.kind, cell.field), columns: cell.columns.map((id) => schema.field(id)) }];
      default:
        return [named(cell.kind, cell.field)];
    }
  };
  const inSection = ({ title, rows }: Section): Part[] => [
    ...(title ? [{ kind: 'heading', label: title } as const] : []),
    ...rows.flat().flatMap(inCell),
  ];
  // A view can leave its diaries to the web app's timeline, which a terminal lacks.
  const placed = new Set(fieldsIn(whole));
  const diaries = schema.fields.filter((it) => it.type.kind === 'diary' && !placed.has(it.id) && state.isShown(it));
  const linkButtons = ownButtons.map(({ name, displays }): Part => ({
    kind: 'link',
    name,
    label: displays[0]?.label || name,
  }));
  return [
    ...layout.sections.flatMap(inSection),
    ...diaries.map(({ id }) => named('field' as const, id)),
    ...layout.toolbar.map((id) => named('button' as const, id)),
    ...linkButtons,
  ];
}

const isItem = (part: Part): part is FormItem => part.kind !== 'heading' && part.kind !== 'text';

/** In the order of the layout. */
export const itemsOf = (state: FormState, ownButtons: readonly ActiveLink[]): FormItem[] =>
  partsOf(state, ownButtons).filter(isItem);

export const isRequired = (state: FormState, field: Field): boolean =>
  field.option === 'required' && state.mode !== 'search' && state.canEdit(field);

function pairFor(state: FormState, item: FormItem): [name: string, value: string] {
  if (item.kind === 'table') return [`${item.label} (table)`, ''];
  if (item.kind !== 'field') return [`[ ${item.label} ]`, ''];
  const { field, label } = item;
  const stored = state.storedValue(field.id);
  const now = shownText(state, field);
  const text =
    stored?.type === 'diary' ? [valueText(stored), now && `Not saved yet:\n${now}`].filter(Boolean).join('\n\n') : now;
  const isLocked = state.mode !== 'display' && !state.canEdit(field);
  return [isRequired(state, field) ? `${label} *` : isLocked ? `(${label})` : label, text];
}

/** The whole form. Its items have the numbers that `itemsOf` gives them. */
export function formLines(state: FormState, ownButtons: readonly ActiveLink[]): string[] {
  const parts = partsOf(state, ownButtons);
  const items = parts.filter(isItem);
  const pairs = items.map((item, at) => {
    const [name, value] = pairFor(state, item);
    return [`${String(at + 1).padStart(4)}  ${name}`, value] as const;
  });
  // Laid out together, so that the values line up across the headings.
  const lines = details(pairs);
  return parts.flatMap((part) => {
    if (!isItem(part)) return part.kind === 'heading' ? [safeLine(`-- ${part.label}`)] : safeLines(part.label);
    return lines.splice(0, safeLines(pairs[items.indexOf(part)]?.[1] ?? '').length);
  });
}
