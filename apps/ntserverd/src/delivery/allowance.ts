import type { Principal } from '@redress/access';
import { refusal } from '@redress/model';
import { lockSender, type Work } from '@redress/store';
import type { Delivery } from './deliveries.js';

/** A call's limit is below the size of one transaction, so a call is sent or refused as a whole. */
const most = { charactersInCall: 1_000_000, unread: 5000, charactersKept: 20_000_000 };

const past = (text: string) => refusal('pastLimit', text);

/** The check that keeps a sender from filling the database. Administrators have none. */
export function allowanceOf({ administrator, login }: Principal) {
  if (administrator) return undefined;
  return async (work: Work, due: readonly Delivery[]): Promise<void> => {
    const size = due.reduce((sum, delivery) => sum + delivery.size, 0);
    if (size > most.charactersInCall) {
      throw past(`A call can send ${most.charactersInCall} characters to all its recipients together, not ${size}.`);
    }
    const sent = await lockSender(work, login);
    if (sent.unread + due.length > most.unread) {
      throw past(`Only ${most.unread} notifications from one sender can be unread, and ${sent.unread} of yours are.`);
    }
    // Acknowledged ones are kept too, and anyone can acknowledge what they send to themselves.
    if (sent.size + size > most.charactersKept) {
      throw past(`One sender can send ${most.charactersKept} characters in 30 days, and you have sent ${sent.size}.`);
    }
  };
}
