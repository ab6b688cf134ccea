import { refusal } from '@redress/model';
import type { Caller } from '@redress/store';

/** A guest can give any name, so a name proves nothing about them. */
export function assertNoGuest({ principal }: Caller): void {
  if (principal.user.guest) throw refusal('notForGuests', 'Guests cannot send or receive notifications.');
}
