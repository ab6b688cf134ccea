import { limits } from './limits.js';
import { refusal } from './messages.js';

export function pageSizeOf(asked: number | undefined, usual: number): number {
  if (asked !== undefined && asked > limits.pageSize) {
    throw refusal('pastLimit', `A page holds at most ${limits.pageSize} items, not ${asked}.`);
  }
  return asked || usual;
}

export const badPageToken = () => refusal('badRequest', 'The page token does not belong to this list.');
