import type { EventListener } from '@redress/model';
import type { Work } from '@redress/store';
import type { Step } from '../steps.js';
import { beginTallying, Tally } from '../tally.js';

export interface Replica {
  readonly id: string;
  readonly login: string;
  readonly listeners: readonly EventListener[];
}

const given = `
  ROWS FROM (jsonb_to_recordset($1) AS (
    id uuid, key text, "translationId" integer, count bigint, first jsonb, last jsonb))
  WITH ORDINALITY AS g (id, key, translation_id, count, first, last, n)`;

const stepsAtOnce = 100;

/** As JSON, in order. With their values filled in, a storm's steps can be more than one `jsonb` holds. */
function* piecesOf(steps: readonly Partial<Step>[]): Generator<string> {
  for (let at = 0; at < steps.length; at += stepsAtOnce) yield JSON.stringify(steps.slice(at, at + stepsAtOnce));
}

/** What one replica has received since it last stored anything. It is stored once, however often that is tried. */
export class Batch {
  /** The steps for which the backlog had no room. */
  dropped: readonly Step[] = [];

  constructor(
    private readonly replica: Replica,
    private readonly number: number,
    readonly steps: readonly Step[],
    readonly tally: Tally,
  ) {}

  async store(work: Work, backlog: number): Promise<void> {
    await beginTallying(work);
    if (!(await this.#claim(work))) return;
    await this.tally.save(work);
    if (this.steps.length === 0) return;

    const rest = await this.#foldIntoWaiting(work);
    const counted = await work.query<[number]>({ text: 'SELECT count(*)::integer FROM redress.event_steps' });
    const room = Math.max(backlog - (counted[0]?.[0] ?? 0), 0);
    const text = `
      INSERT INTO redress.event_steps (id, key, login, translation_id, count, first, last, due)
      SELECT id, key, $2, translation_id, count, first, last, now() FROM ${given} ORDER BY n`;
    for (const piece of piecesOf(rest.slice(0, room))) await work.query({ text }, [piece, this.replica.login]);

    this.dropped = rest.slice(room);
    const losses = new Tally();
    const reason = `The backlog is full, with ${backlog} writes.`;
    for (const { count, last } of this.dropped) {
      const { event, time, translation } = last;
      losses.note({ time, source: event.source, event, translation, count, outcome: 'dropped', reason });
    }
    await losses.save(work);
  }

  /** False if it is stored already. It also shows that the replica lives. */
  async #claim(work: Work): Promise<boolean> {
    const { id, login, listeners } = this.replica;
    const rows = await work.query(
      {
        text: `
          WITH forgotten AS (DELETE FROM redress.event_replicas WHERE seen < now() - interval '7 days' AND id <> $1)
          INSERT INTO redress.event_replicas AS r VALUES ($1, $2, $3, $4, now())
          ON CONFLICT (id) DO UPDATE SET listeners = $3, batch = $4, seen = now() WHERE r.batch < $4 RETURNING 1`,
      },
      [id, login, JSON.stringify(listeners), this.number],
    );
    return rows.length > 0;
  }

  /** Adds each key's first step to its last waiting one, where they are alike. Gives the other steps. */
  async #foldIntoWaiting(work: Work): Promise<Step[]> {
    const leading = new Map(this.steps.toReversed().map(({ first: _, ...step }) => [step.key, step]));
    const text = `
      UPDATE redress.event_steps s SET count = s.count + g.count, last = g.last FROM ${given}
      WHERE s.position = (SELECT max(position) FROM redress.event_steps WHERE key = g.key)
        AND s.taken IS NULL AND s.translation_id = g.translation_id
        AND s.last -> 'action' = g.last -> 'action'
      RETURNING g.id`;
    const folded = new Set<string>();
    for (const piece of piecesOf([...leading.values()])) {
      for (const [id] of await work.query<[string]>({ text }, [piece])) folded.add(id);
    }
    return this.steps.filter(({ id }) => !folded.has(id));
  }
}
