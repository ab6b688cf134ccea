import { roleFields } from '@redress/access';
import { byteCount, type Field } from '@redress/model';
import type { Person } from '../messages/index.js';
import type { TicketForm } from './ticket-form.js';

/** In characters. It keeps a request, with both a body and a diary, well within its limit. */
const longestText = 1_000_000;

export interface TicketContent {
  readonly from: Person | undefined;
  /** Where answers go. */
  readonly address: string | undefined;
  readonly subject: string;
  readonly text: string;
  /** Ours, about the message. */
  readonly remarks: readonly string[];
}

/** The longest start of `text` that leaves the field room for `reserve`. */
function startOf(text: string, { type }: Field, reserve = ''): string {
  const limited = type.kind === 'character' ? type : undefined;
  const sizeOf = (part: string) => (limited?.lengthUnit === 'bytes' ? byteCount(part) : Array.from(part).length);
  let room = Math.min(limited?.maxLength || longestText, longestText) - sizeOf(reserve);
  if (text.length * 3 <= room) return text;

  let end = 0;
  for (const character of text) {
    room -= sizeOf(character);
    if (room < 0) break;
    end += character.length;
  }
  return text.slice(0, end);
}

const fits = (text: string, field: Field) => startOf(text, field) === text;

/** A text that does not fit is cut, and ends in `sign`. */
export function fitted(text: string, field: Field, sign: string): string {
  if (fits(text, field)) return text;
  const ending = fits(sign, field) ? sign : '';
  return startOf(text, field, ending) + ending;
}

export const keptSign = (mailId: number): string =>
  `…\n\n[Cut. Administrators find the whole in kept message ${mailId}.]`;

export const paragraphs = (...parts: readonly (string | false | undefined)[]): string =>
  parts.filter(Boolean).join('\n\n');

export function nameOf(person: Person | undefined): string {
  if (!person) return 'an unknown sender';
  return person.name === '' ? person.address : `${person.name} <${person.address}>`;
}

/** Anyone can claim any address, so in a field that gives rights it ends in a blank, as no login can. */
const senderText = (text: string, field: Field) => (roleFields.includes(field.id) ? `<${text}> ` : text);

/** The texts of a new ticket, by field id. What does not fit its own field goes to the body, and from there to the diary. */
export function ticketTexts(form: TicketForm, content: TicketContent, mailId: number) {
  const values = new Map<number, string>();
  const putSender = (field: Field | undefined, text: string | undefined) => {
    if (field && text && fits(senderText(text, field), field)) values.set(field.id, senderText(text, field));
    return field !== undefined && values.has(field.id);
  };
  const { from, address, subject, text } = content;
  const hasAddress = putSender(form.senderAddress, address);
  const lacksName = !putSender(form.senderName, from?.name) && form.senderName && from?.name;

  const title = subject || text.trimStart().split('\n', 1).join('').slice(0, 80).toWellFormed() || '(no subject)';
  if (form.subject) values.set(form.subject.id, fitted(title, form.subject, '…'));
  const heading = [
    (!hasAddress || lacksName || address?.toLowerCase() !== from?.address) && from && `From: ${nameOf(from)}`,
    !hasAddress && address && address.toLowerCase() !== from?.address && `Reply-To: ${address}`,
    subject && (!form.subject || !fits(subject, form.subject)) && `Subject: ${subject}`,
  ];
  const whole = paragraphs(heading.filter(Boolean).join('\n'), text, ...content.remarks);

  const { body, diary } = form;
  const home = diary && !fits(whole, body) ? diary : body;
  if (whole !== '') values.set(home.id, fitted(whole, home, keptSign(mailId)));
  if (home !== body) values.set(body.id, fitted(whole, body, `…\n\n[Cut. The whole is in ${home.name}.]`));
  return { values, isCut: !fits(whole, home) };
}
