export const headerLabels = ['schema', 'server', 'login', 'password', 'action', 'format', 'qualification'] as const;
export type HeaderLabel = (typeof headerLabels)[number];

export type TemplateLine =
  | { readonly kind: 'begin' | 'end' | 'comment' | 'blank' | 'text' }
  | { readonly kind: 'header'; readonly label: HeaderLabel; readonly value: string }
  | { readonly kind: 'field'; readonly id: number; readonly value: string };

export const fieldMark = /!\s*(\d{1,10})\s*!\s*:/;
export const opening = '[$$';
export const closing = '$$]';

/** Takes off at most so many quote marks, and says how many it took. */
export function unquoted(line: string, most = 100): { text: string; depth: number } {
  let text = line;
  let depth = 0;
  for (; depth < most; depth++) {
    const mark = /^\s{0,3}>[ \u00a0]?/.exec(text);
    if (!mark) break;
    text = text.slice(mark[0].length);
  }
  return { text, depth };
}

export function templateLine(line: string): TemplateLine {
  const text = line.trim();
  if (text === '') return { kind: 'blank' };
  const marker = /^#\s*AR-Message-(Begin|End)\b/i.exec(text)?.[1];
  if (marker) return { kind: marker.toLowerCase() === 'begin' ? 'begin' : 'end' };
  if (text.startsWith('#')) return { kind: 'comment' };

  const [, word = '', value = ''] = /^([a-z]+)\s*:\s*(.*)$/is.exec(text) ?? [];
  const label = headerLabels.find((known) => known === word.toLowerCase());
  const mark = fieldMark.exec(text);
  // A field's label can be "Server:", and a password or a qualification can hold what looks like a field's mark.
  const isFreeText = (label === 'password' || label === 'qualification') && value.search(fieldMark) !== 0;
  if (mark && !isFreeText) {
    return { kind: 'field', id: Number(mark[1]), value: text.slice(mark.index + mark[0].length).trim() };
  }
  return label ? { kind: 'header', label, value } : { kind: 'text' };
}

/** Whether a line, quoted or not, begins something new in a template, and so continues no line before it. */
export const isTemplateLine = (line: string): boolean =>
  !['text', 'blank'].includes(templateLine(unquoted(line).text).kind);
