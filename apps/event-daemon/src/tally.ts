import type { EventOutcome, RecentEvent } from '@redress/model';
import type { Work } from '@redress/store';

const keptOfEach = 100;

/** A replica that has not been seen for this long counts as gone. */
export const isLive = `seen > now() - interval '20 seconds'`;

/** Starts a transaction that can move events between the steps and the counts. Such transactions take turns. */
export async function beginTallying(work: Work): Promise<void> {
  work.begin();
  await work.query({ text: `SELECT pg_advisory_xact_lock(hashtextextended('redress.event_counts', 0))` });
}

/** What has become of some events. It has a bounded size, however many they are. */
export class Tally {
  readonly counts = new Map<EventOutcome | 'overflowed', number>();
  readonly #recent = new Map<EventOutcome, RecentEvent[]>();

  count(name: EventOutcome | 'overflowed', count: number): void {
    if (count > 0) this.counts.set(name, (this.counts.get(name) ?? 0) + count);
  }

  note(event: RecentEvent): void {
    if (event.count === 0) return;
    this.count(event.outcome, event.count);
    const recent = this.#recent.get(event.outcome) ?? [];
    this.#recent.set(event.outcome, recent);
    const last = recent.at(-1);
    const isAlike = !event.event && last?.source === event.source && last.reason === event.reason;
    if (isAlike) recent[recent.length - 1] = { ...event, count: last.count + event.count };
    else if (recent.push(event) > keptOfEach) recent.shift();
  }

  /** After `beginTallying`. */
  async save(work: Work): Promise<void> {
    if (this.counts.size === 0) return;
    const recent = [...this.#recent.values()].flat().sort((a, b) => a.time - b.time);
    await work.query(
      {
        text: `
          WITH counted AS (
            INSERT INTO redress.event_counts AS c SELECT * FROM unnest($1::text[], $2::bigint[])
            ON CONFLICT (name) DO UPDATE SET count = c.count + excluded.count)
          INSERT INTO redress.event_recent (outcome, body)
          SELECT body ->> 'outcome', body FROM jsonb_array_elements($3) WITH ORDINALITY AS e (body, n) ORDER BY n`,
      },
      [[...this.counts.keys()], [...this.counts.values()], JSON.stringify(recent)],
    );
    await work.query({
      text: `
        DELETE FROM redress.event_recent WHERE position IN (
          SELECT position FROM (
            SELECT position, row_number() OVER (PARTITION BY outcome ORDER BY position DESC) AS age
            FROM redress.event_recent) aged
          WHERE age > ${keptOfEach})`,
    });
  }
}
