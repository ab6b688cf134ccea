import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { assertAdministrator } from '@redress/access';
import {
  characterCount,
  limits,
  notifyCodes,
  refusal,
  refuseOnError,
  type CallContext,
  type SendNotification,
} from '@redress/model';
import { Store } from '@redress/store';
import { assertNoGuest } from '../guests.js';
import { AddressBook } from '../recipients/address-book.js';
import type { Mention } from '../recipients/mentions.js';
import { routing } from '../recipients/routes.js';
import { allowanceOf } from './allowance.js';
import { deliver, deliveryOf } from './deliveries.js';
import { derivedId } from './derived-ids.js';

const most = { recipients: 1000, characters: 100_000 };

function assertValid({ recipients, text, subject = '', codeText = '', priority = 0 }: SendNotification): void {
  if (recipients.length === 0) throw refusal('badRequest', 'A notification needs a recipient.');
  if (text === '' && subject === '') throw refusal('badRequest', 'A notification needs a text or a subject.');
  if (recipients.length > most.recipients) {
    throw refusal('pastLimit', `A call can name ${most.recipients} recipients, not ${recipients.length}.`);
  }
  const length = characterCount(subject + text + codeText);
  if (length > most.characters) {
    throw refusal('pastLimit', `A notification can hold ${most.characters} characters, and this one has ${length}.`);
  }
  if (priority < 0 || priority > limits.notifyPriority) {
    throw refusal('badRequest', `A priority is between 0 and ${limits.notifyPriority}, not ${priority}.`);
  }
}

/** Serves the notifications that users and programs send. */
@Injectable()
export class Sending {
  constructor(private readonly store: Store) {}

  /** Returns how many people it goes to. */
  async send(context: CallContext, request: SendNotification): Promise<number> {
    const { principal, routes } = await this.#authorised(context, request);
    const { login } = principal;
    const { subject = '', text, priority = 0, code = notifyCodes.notificationSystem, codeText = '' } = request;
    const content = { subject, text, priority, code, codeText, sender: login, fields: [] };
    const id = request.idempotencyKey === undefined ? randomUUID() : derivedId(login, request.idempotencyKey);

    function* deliveries() {
      for (const route of routes) yield deliveryOf({ id, source: { user: login } }, route, content);
    }
    await deliver(this.store.database, deliveries(), { admit: allowanceOf(principal) });
    return routes.length;
  }

  #authorised(context: CallContext, request: SendNotification) {
    return this.store.callers.serve(context, 'calls', async (caller, work) => {
      const { principal } = caller;
      const { mechanism = 'notifier' } = request;
      assertNoGuest(caller);
      assertValid(request);

      const mention = (name: string): Mention =>
        principal.administrator ? { kind: 'name', name } : { kind: 'login', login: name };
      const addressing = { recipients: request.recipients.map(mention), roles: [] };
      const recipients = (await AddressBook.read(work, [addressing])).recipientsOf(addressing);
      // Anyone else could use the server to mail strangers in the organisation's name.
      if (mechanism !== 'notifier' || recipients.some(({ kind }) => kind === 'address')) {
        assertAdministrator(principal, 'send a notification by mail');
      }
      const { routes, faults } = routing(recipients, mechanism);
      refuseOnError(faults);
      return { principal, routes };
    });
  }
}
