import type { PlainNotification } from '@redress/client';
import { DateTime } from 'luxon';
import { safeLine, safeLines } from './safe-text.js';

/** A heading, and under it the text and the fields. Only the heading starts at the margin, so no text can forge one. */
export function notificationLines(notification: PlainNotification, server: string | undefined): string[] {
  const { time, priority, sender, schema, entryId, subject, text, codeText, fields } = notification;
  const heading = [
    DateTime.fromJSDate(time).toFormat('yyyy-MM-dd HH:mm:ss'),
    server,
    priority > 0 && `priority ${priority}`,
    sender !== undefined && `from ${sender}`,
    [schema, entryId].filter(Boolean).join(' '),
    subject,
  ];
  const body = [text, codeText, ...fields.map((field) => `${field.name}: ${field.text.replaceAll('\n', '\n  ')}`)];
  return [
    safeLine(heading.filter(Boolean).join('  ')),
    ...body.filter(Boolean).flatMap((part) => safeLines(part).map((line) => `    ${line}`.trimEnd())),
  ];
}
