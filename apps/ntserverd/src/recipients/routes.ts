import { addressIn } from '@redress/mail';
import { error, quote, type Message, type NotifyMechanism, type User } from '@redress/model';
import type { Addressee } from '@redress/store';
import type { Recipient } from './address-book.js';

/** How one person is reached. `recipient` is the same however they were named, and `user` is unset for a stranger. */
export type Route = { readonly recipient: string; readonly user: User | undefined } & (
  { readonly kind: 'inbox'; readonly userId: string } | { readonly kind: 'mail'; readonly address: string }
);

export interface Routing {
  /** One for each person. */
  readonly routes: readonly Route[];
  /** Why the others cannot be reached. */
  readonly faults: readonly Message[];
}

const keyOf = ({ id }: Addressee) => `user ${id}`;

function routeToUser(addressee: Addressee, asked: NotifyMechanism): Route | Message | undefined {
  const { id, user, disabled } = addressee;
  const mechanism = asked === 'default' ? addressee.mechanism : asked;
  if (disabled || mechanism === 'none') return undefined;
  if (mechanism === 'notifier') return { kind: 'inbox', recipient: keyOf(addressee), user, userId: id };

  const address = addressIn(user.email);
  if (address !== undefined) return { kind: 'mail', recipient: keyOf(addressee), user, address };
  const fault = user.email === '' ? 'has no Email Address' : 'has an Email Address that is not one mail address';
  return error('noMailAddress', `User ${quote(user.login)} ${fault}.`);
}

function routeTo(recipient: Recipient, mechanism: NotifyMechanism): Route | Message | undefined {
  switch (recipient.kind) {
    case 'user':
      return routeToUser(recipient.addressee, mechanism);
    case 'address': {
      const { address, owner, inRole } = recipient;
      // Whoever submits an entry can write anything there, so only an action that asks for mail sends it.
      if (inRole && mechanism !== 'email') return error('noSuchRecipient', `There is no user ${quote(address)}.`);
      const key = owner ? keyOf(owner) : `address ${address.toLowerCase()}`;
      return { kind: 'mail', recipient: key, user: owner?.user, address };
    }
    case 'unknown':
      return error('noSuchRecipient', recipient.reason);
  }
}

export function routing(recipients: readonly Recipient[], mechanism: NotifyMechanism): Routing {
  const routes = new Map<string, Route>();
  const faults = new Map<string, Message>();
  for (const recipient of recipients) {
    const found = routeTo(recipient, mechanism);
    if (found === undefined) continue;
    if (!('recipient' in found)) faults.set(found.text, found);
    else if (!routes.has(found.recipient)) routes.set(found.recipient, found);
  }
  return { routes: [...routes.values()], faults: [...faults.values()] };
}
