import { PasswordInput, Textarea, TextInput } from '@mantine/core';
import { character, textIn, type Value } from '@redress/model';
import { useState, type ChangeEvent } from 'react';
import type { KindProps } from './input-props.js';
import { WithMenu, type MenuHandles } from './with-menu.js';

const longestShortText = 255;
const valueOf = (text: string): Value => (text === '' ? null : character(text));

function rowsOf({ field: { type }, look }: KindProps): number {
  if (type.kind !== 'character') return Math.max(look?.rows ?? 3, 2);
  return look?.rows ?? (!type.menu && (type.maxLength ?? Infinity) > longestShortText ? 3 : 1);
}

/** A character field, or the note for a diary. */
export function TextualInput(props: KindProps) {
  const { field, value, onChange, look, framing, placeholder } = props;
  const text = textIn(value) ?? '';
  const rows = rowsOf(props);
  const shared = {
    ...framing,
    placeholder,
    value: text,
    autoComplete: 'off',
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => onChange(valueOf(target.value)),
  };
  // An input of one line would drop the line ends of a value. Going back to one would drop the focus.
  const [hadLines, setHadLines] = useState(false);
  if (!hadLines && text.includes('\n')) setHadLines(true);
  const input = (handles?: MenuHandles) =>
    rows > 1 || hadLines ? (
      <Textarea {...shared} {...handles} autosize minRows={Math.min(rows, 12)} maxRows={24} />
    ) : (
      <TextInput {...shared} {...handles} />
    );

  const type = field.type.kind === 'character' ? field.type : undefined;
  const menu = props.menu ?? type?.menu;
  if (!type || !menu) return input();

  const isClosedList = look?.textStyle === 'dropDown' || type.pattern === '$MENU$';
  const appends = type.menuStyle === 'append' && !isClosedList && text !== '';
  function choose(chosen: string) {
    onChange(valueOf(appends ? `${text}${/\s$/.test(text) ? '' : ' '}${chosen}` : chosen));
    props.onChoice?.();
  }
  return (
    <WithMenu {...props} inputId={framing.id} menu={menu} opensOnClick={isClosedList} onChoose={choose}>
      {input}
    </WithMenu>
  );
}

export const MaskedInput = ({ value, onChange, framing, placeholder }: KindProps) => (
  <PasswordInput
    {...framing}
    placeholder={placeholder}
    autoComplete="new-password"
    value={textIn(value) ?? ''}
    onChange={({ target }) => onChange(valueOf(target.value))}
  />
);
