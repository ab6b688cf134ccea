import { readMailTemplates, withoutPasswords } from '@redress/formats';
import { withoutTokens } from '@redress/mail';
import { reservedFields } from '@redress/model';
import type { MailAttachment, Reading } from '../messages/index.js';

/** A shorter one would be found in ordinary words. */
const shortestSought = 4;
const longestSource = 100_000;

const printable = (text: string) => text.replace(/[^\P{Cc}\n\t]/gu, '');

/** A text of a message as it can be stored or shown. */
export type Redact = (text: string) => string;

/** A password that a template gives is also sought where it has no label, as in the subject. */
export function redactionFor(reading: Reading): Redact {
  const blocks = reading.kind === 'read' ? readMailTemplates(reading.message.text).slice(0, 100) : [];
  const given = blocks.flatMap(({ password = '', fields }) => [
    password,
    fields.find(({ id }) => id === reservedFields.password)?.value ?? '',
  ]);
  // The longest go first, since one can be a part of another.
  const passwords = [...new Set(given.map(printable))]
    .filter(({ length }) => length >= shortestSought)
    .sort((a, b) => b.length - a.length);
  // A NUL stands in for the mask, in which a later password could be found, so that the text would grow at each.
  return (text) =>
    passwords
      .reduce((rest, password) => rest.replaceAll(password, '\0'), printable(withoutTokens(withoutPasswords(text))))
      .replaceAll('\0', '[removed]');
}

/** A template that comes as a file loses its password. Any other file stays as it is. */
export function redactedFile(file: MailAttachment): MailAttachment {
  const { content, contentType } = file;
  const encoding = content[0] === 0xff && content[1] === 0xfe ? 'utf16le' : 'latin1';
  if (encoding === 'latin1' && content.includes(0)) return file;

  const text = content.toString(encoding);
  const isTemplate =
    /AR-Message-(Begin|End)/i.test(text) ||
    contentType.startsWith('message/') ||
    readMailTemplates(text.slice(0, longestSource)).length > 0;
  const clean = isTemplate ? withoutPasswords(text) : text;
  return clean === text ? file : { ...file, content: Buffer.from(clean, encoding) };
}

/** The start of a message that cannot be read. Base64 is left out, since a damaged run of it cannot be searched. */
export function legibleSource(content: Buffer, redact: Redact): string {
  const text = content.toString('utf8', 0, longestSource).replaceAll('\r', '');
  return redact(
    text.replace(/^(?:[A-Za-z\d+/=]{20,}[ \t]*\n)+[A-Za-z\d+/=]*|^[A-Za-z\d+/=]{20,}$/gm, '[encoded data]\n'),
  );
}
