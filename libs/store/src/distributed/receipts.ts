import type { Receipt } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

const claim = prepared(
  'INSERT INTO redress.distributed_receipts (install, id) VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING true',
);
const read = prepared('SELECT receipt FROM redress.distributed_receipts WHERE install = $1 AND id = $2');
const keep = prepared(`
  UPDATE redress.distributed_receipts SET receipt = $3, expires = CASE WHEN NOT $4 THEN now() + interval '30 days' END
  WHERE install = $1 AND id = $2`);

/**
 * What became of a delivery from an install. If it is `new`, others who ask wait for the commit, which withdraws it
 * for ever unless it is given a receipt first.
 */
export async function claimDelivery(work: Work, install: string, id: string): Promise<Receipt | 'withdrawn' | 'new'> {
  work.begin();
  if ((await work.query(claim, [install, id])).length > 0) return 'new';
  return (await work.query<[Receipt | null]>(read, [install, id]))[0]?.[0] ?? 'withdrawn';
}

export async function keepReceipt(work: Work, install: string, id: string, receipt: Receipt, forEver: boolean) {
  await work.query(keep, [install, id, JSON.stringify(receipt), forEver]);
}

/** Forgets the receipts that have expired, and the tasks that the outbox can no longer repeat. */
export async function forgetOldDeliveries(work: Work): Promise<void> {
  await work.query({ text: 'DELETE FROM redress.distributed_receipts WHERE expires < now()' });
  // So that the outcome of an operation that waits for days is known after its end.
  await work.query({
    text: `UPDATE redress.distributed_intake SET time = now() WHERE id = ANY (ARRAY(
      SELECT id FROM redress.distributed_intake
      WHERE time < now() - interval '10 h' AND id IN (SELECT id FROM redress.distributed_pending) FOR UPDATE SKIP LOCKED))`,
  });
  await work.query({
    text: `DELETE FROM redress.distributed_intake WHERE time < least(now(),
      (SELECT min(created) FROM redress.jobs WHERE queue = 'dso')) - interval '1 day'`,
  });
}
