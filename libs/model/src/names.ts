import { limits } from './limits.js';
import { error, type Message } from './messages.js';
import { characterCount, quote } from './text.js';

/** `what` is the thing that is named, such as `a filter`. */
export function nameFaults(name: string, what: string): Message[] {
  if (name.trim() === '') return [error('nameEmpty', `The name of ${what} is empty.`)];
  const about = `The name ${quote(name)} of ${what}`;
  if (characterCount(name) > limits.nameLength) {
    return [error('nameTooLong', `${about} is longer than ${limits.nameLength} characters.`)];
  }
  return /[\p{Cc}\p{Surrogate}]/u.test(name) ? [error('badDefinition', `${about} holds a control character.`)] : [];
}
