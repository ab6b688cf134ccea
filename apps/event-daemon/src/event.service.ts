import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import {
  eventOutcomes,
  type CallContext,
  type EventCalls,
  type EventCounts,
  type EventListener,
  type EventOutcome,
  type RecentEvent,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { isLive } from './tally.js';

// One statement, so that no event is counted twice or not at all while it moves from the steps to the counts.
const statusQuery = `
  SELECT
    (SELECT coalesce(jsonb_object_agg(name, count), '{}') FROM redress.event_counts),
    (SELECT coalesce(sum(count), 0)::float8 FROM redress.event_steps),
    (SELECT obstacle FROM redress.event_steps WHERE obstacle IS NOT NULL ORDER BY due DESC LIMIT 1),
    (SELECT coalesce(jsonb_agg(listeners ORDER BY listeners -> 0 -> 'startTime', id), '[]')
      FROM redress.event_replicas WHERE ${isLive})`;

type StatusRow = [counts: Partial<EventCounts>, waiting: number, obstacle: string | null, listeners: EventListener[][]];

const none = { refused: 0, unmatched: 0, ignored: 0, created: 0, repeated: 0, cleared: 0, failed: 0, dropped: 0 };

@Serves(services.EventService)
export class EventService implements EventCalls {
  constructor(private readonly store: Store) {}

  async getEventStatus(context: CallContext) {
    await this.#authorise(context);
    const [row] = await this.store.database.work((work) => work.query<StatusRow>({ text: statusQuery }));
    const [stored, waiting = 0, obstacle, listeners = []] = row ?? [];
    const counts = { ...none, overflowed: 0, ...stored, waiting };
    const received = eventOutcomes.reduce((sum, outcome) => sum + counts[outcome], waiting);
    return {
      listeners: listeners.flat(),
      counts: { ...counts, received },
      obstacle: obstacle ?? undefined,
      messages: [],
    };
  }

  async listRecentEvents(context: CallContext, { outcome, limit }: { outcome?: EventOutcome; limit?: number }) {
    await this.#authorise(context);
    const text = `
      SELECT body FROM redress.event_recent WHERE $1::text IS NULL OR outcome = $1
      ORDER BY body -> 'time' DESC, position DESC LIMIT $2`;
    const rows = await this.store.database.work((work) => work.query<[RecentEvent]>({ text }, [outcome, limit || 100]));
    return { events: rows.flat(), messages: [] };
  }

  async #authorise(context: CallContext): Promise<void> {
    assertAdministrator((await this.store.callers.identify(context)).principal, 'see events');
  }
}
