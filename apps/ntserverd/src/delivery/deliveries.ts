import { refusal, type NotificationContent, type NotifyOrder } from '@redress/model';
import { addToOutbox, appendToInboxes, claimUnserved, type Database, type Receipt, type Work } from '@redress/store';
import { letterOf, type Letter } from '../mail/letters.js';
import type { Route } from '../recipients/routes.js';
import { derivedId } from './derived-ids.js';

/** This service's own queue in the outbox. */
export const notificationQueue = 'notifications';

/** Mail, and tasks with a recipient who could not be served, which are tried once more and then parked. */
export type NotificationJob = Letter | (NotifyOrder & { readonly kind: 'notify' });

/** One thing to do once for a task. `size` is roughly its length in characters. */
export type Delivery = Receipt & { readonly size: number } & (
    { readonly userId: string; readonly content: NotificationContent } | { readonly job: NotificationJob }
  );

const atOnce = { deliveries: 2000, size: 4_000_000 };

const sizeOf = ({ subject, text, fields }: Pick<NotificationContent, 'subject' | 'text' | 'fields'>) =>
  fields.reduce((size, field) => size + field.name.length + field.text.length, subject.length + text.length);

export function deliveryOf(
  { id: taskId, source, schemaId }: Pick<Letter, 'id' | 'source' | 'schemaId'>,
  route: Route,
  content: NotificationContent,
): Delivery {
  const { recipient } = route;
  const receipt = { taskId, recipient, size: sizeOf(content) + content.codeText.length };
  return route.kind === 'inbox'
    ? { ...receipt, userId: route.userId, content }
    : { ...receipt, job: letterOf(derivedId(taskId, recipient), route.address, content, { source, schemaId }) };
}

export const followUpOf = (task: NotifyOrder): Delivery => ({
  taskId: task.id,
  recipient: 'follow-up',
  size: sizeOf(task) + task.recipients.length,
  job: { ...task, kind: 'notify' },
});

interface DeliveryOptions {
  /** No further transaction begins once this is aborted. */
  readonly signal?: AbortSignal;
  /** Can refuse the deliveries that a transaction is about to make. */
  readonly admit?: (work: Work, due: readonly Delivery[]) => Promise<void>;
}

/**
 * Makes, in order, the deliveries that have not been made before. Each commits together with its receipt, so a large
 * number can go in several transactions, and a repeat after a failure makes just the rest.
 */
export async function deliver(
  database: Database,
  deliveries: Iterable<Delivery>,
  options: DeliveryOptions = {},
): Promise<void> {
  let part: Delivery[] = [];
  let size = 0;
  for (const delivery of deliveries) {
    part.push(delivery);
    size += delivery.size;
    if (part.length < atOnce.deliveries && size < atOnce.size) continue;
    await commit(database, part, options);
    [part, size] = [[], 0];
  }
  if (part.length > 0) await commit(database, part, options);
}

const commit = (database: Database, deliveries: readonly Delivery[], { signal, admit }: DeliveryOptions) =>
  database.work(async (work) => {
    if (signal?.aborted) throw refusal('timedOut', 'The call was given up before all its notifications were served.');
    const due = await claimUnserved(work, deliveries);
    if (due.length > 0) await admit?.(work, due);
    const jobs = due.flatMap((delivery) => ('job' in delivery ? delivery.job : []));
    const forInboxes = due.filter((delivery) => 'userId' in delivery);
    await addToOutbox(work, jobs, notificationQueue);
    await appendToInboxes(work, forInboxes);
  });
