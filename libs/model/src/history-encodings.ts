import type { Choice } from './definitions/field.js';
import { ranges } from './limits.js';
import { refusal } from './messages.js';
import { quote } from './text.js';
import type { DiaryItem, StatusVisit } from './values.js';

const endOfItem = '\x03';
const endOfPart = '\x04';

// The encoding has no escapes. A separator in a user's text becomes its picture, so that it cannot forge an item.
const encodeParts = (...parts: (string | number)[]): string =>
  parts.map((part) => String(part).replaceAll(endOfItem, '␃').replaceAll(endOfPart, '␄')).join(endOfPart);

function itemsIn(text: string): string[] {
  const items = text.split(endOfItem);
  return items.at(-1) === '' ? items.slice(0, -1) : items;
}

function readTime(digits: string): number | undefined {
  const seconds = Number(digits);
  return /^-?\d+$/.test(digits) && seconds >= ranges.time.min && seconds <= ranges.time.max ? seconds : undefined;
}

export const encodeDiary = (items: readonly DiaryItem[]): string =>
  items.map(({ time, user, text }) => encodeParts(time, user, text) + endOfItem).join('');

export function decodeDiary(text: string): DiaryItem[] {
  return itemsIn(text).map((item, index) => {
    const [digits = '', user, ...note] = item.split(endOfPart);
    const time = readTime(digits);
    if (time !== undefined && user !== undefined && note.length > 0) return { time, user, text: note.join(endOfPart) };
    throw refusal('badDiary', `Item ${index + 1} of the diary is not a time, a user and a text: ${quote(item)}.`);
  });
}

/** One slot for each choice, in their order. Empty slots at the end are left off. */
export function encodeStatusHistory(visits: readonly StatusVisit[], choices: readonly Choice[]): string {
  const slots = choices.map(({ value }) => visits.find(({ status }) => status === value));
  return slots
    .slice(0, slots.findLastIndex(Boolean) + 1)
    .map((visit) => (visit ? encodeParts(visit.time, visit.user) : '') + endOfItem)
    .join('');
}

export function decodeStatusHistory(text: string, choices: readonly Choice[]): StatusVisit[] {
  return itemsIn(text).flatMap((slot, index) => {
    if (slot === '') return [];
    const refuse = (fault: string) => refusal('badStatusHistory', `Slot ${index + 1} of the status history ${fault}.`);
    const choice = choices[index];
    if (!choice) throw refuse(`has no status, since there are only ${choices.length}`);
    const [digits = '', user, ...rest] = slot.split(endOfPart);
    const time = readTime(digits);
    if (time === undefined || user === undefined || rest.length > 0) {
      throw refuse(`is not a time and a user: ${quote(slot)}`);
    }
    return [{ status: choice.value, time, user }];
  });
}
