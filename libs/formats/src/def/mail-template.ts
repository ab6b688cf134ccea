import { isoText } from '@redress/language';
import { choicesOf, labelOf, type Field } from '@redress/model';

const labelWidth = 20;
/** A mail program would wrap a longer one, and its start would pass for the end of the value before it. */
const longLabel = /^(.{48}).+/u;
const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');
const line = (label: string, value = ''): string => `${label.padStart(labelWidth)}: ${value}`;

/** The form with which an entry is submitted by mail. A field's label is that of its first display. */
export function writeMailTemplate(schema: string, server: string, fields: readonly Field[]): string {
  return [
    '#AR-Message-Begin        Do Not Delete This Line',
    ...Object.entries({ Schema: schema, Server: server, Login: '', Password: '' }).map(([label, value]) =>
      line(label, value),
    ),
    line('Action', 'Submit'),
    '# Values: Submit, Query',
    line('Format', 'Short'),
    '# Values: Short, Full',
    '',
    ...fields.flatMap(fieldLines),
    '',
    '#AR-Message-End          Do Not Delete This Line',
    '',
  ].join('\n');
}

function fieldLines(field: Field): string[] {
  // Only the id between the marks counts, and a line that starts with "#" is a comment.
  const label = oneLine(field.displays[0]?.label ?? field.name)
    .replace(/[!#]/g, '')
    .trim()
    .replace(longLabel, '$1');
  const choices = choicesOf(field).map((choice) => choice.label);
  const value = defaultText(field);
  return [
    line(`${label} !${field.id}!`, value.includes('\n') ? `[$$${value}$$]` : value),
    ...(choices.length > 0 ? [`# Values: ${choices.join(', ')}`] : []),
  ];
}

function defaultText(field: Field): string {
  const preset = field.default;
  if (!preset) return '';
  if (preset.kind === 'keyword') return `$${preset.keyword}$`;
  const { value } = preset;
  if (!value) return '';
  if (value.type === 'currency') return `${value.amount} ${value.code}`;
  return (value.type === 'selection' ? labelOf(field, value.value) : undefined) ?? isoText(value);
}
