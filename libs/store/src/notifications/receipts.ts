import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

export interface Receipt {
  readonly taskId: string;
  readonly recipient: string;
}

// In one order, so that two replicas that are handed the same tasks wait for each other and do not deadlock.
const claim = prepared(`
  INSERT INTO redress.notification_receipts (task_id, recipient, time)
  SELECT task_id, recipient, now() FROM unnest($1::uuid[], $2::text[]) r (task_id, recipient) ORDER BY 1, 2
  ON CONFLICT DO NOTHING RETURNING task_id || recipient`);

/** Begins a transaction, and returns those of the deliveries that have not been made before. */
export async function claimUnserved<Delivery extends Receipt>(
  work: Work,
  deliveries: readonly Delivery[],
): Promise<Delivery[]> {
  work.begin();
  const columns = [deliveries.map(({ taskId }) => taskId), deliveries.map(({ recipient }) => recipient)];
  const claimed = new Set((await work.query<[string]>(claim, columns)).flat());
  return deliveries.filter(({ taskId, recipient }) => claimed.delete(taskId.toLowerCase() + recipient));
}
