import { secondsNow, type NotificationContent } from '@redress/model';
import type { OutboxTask } from '@redress/store';

/** One mail to one address. Its id makes its Message-ID. */
export interface Letter extends OutboxTask {
  readonly kind: 'mail';
  /** That of the entry in `source`, if workflow sends it. */
  readonly schemaId?: number;
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly priority: number;
  readonly time: number;
}

const longestSubject = 255;
const longestDerivedSubject = 72;

function oneLine(text: string, length: number): string {
  const line = text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
  // No character has more than two units.
  const start = Array.from(line.slice(0, 2 * length + 1));
  return start.length > length ? `${start.slice(0, length).join('')}…` : line;
}

/** With no subject of its own, it takes the start of its text. */
export function letterOf(
  id: string,
  to: string,
  content: NotificationContent,
  { source, schemaId }: Pick<Letter, 'source' | 'schemaId'>,
): Letter {
  const { subject, text, priority, codeText } = content;
  const fields = content.fields.map((field) => `${field.name}: ${field.text.replaceAll('\n', '\n  ')}`);
  return {
    kind: 'mail',
    id,
    source,
    schemaId,
    to,
    subject: oneLine(subject, longestSubject) || oneLine(text.trim().split('\n', 1).join(''), longestDerivedSubject),
    text: [text, codeText, fields.join('\n')].filter(Boolean).join('\n\n'),
    priority,
    time: secondsNow(),
  };
}
