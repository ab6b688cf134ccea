import type { Work } from '@redress/store';
import type { Attempt, Step } from '../steps.js';
import { beginTallying, isLive, type Tally } from '../tally.js';

export interface KeyEntry {
  readonly entryId: string;
  /** Of the translation that made it. */
  readonly translationId: number;
}

export interface TakenStep extends Step {
  readonly position: string;
  readonly attempt: Attempt | null;
  /** Since it was first tried. */
  readonly seconds: number;
  readonly entry: KeyEntry | null;
}

/**
 * The keys whose first step can be written now. Untried steps come first, so that those that are held up hold up no
 * others. A key that has just been written rests, so that its repeats gather.
 *
 * A step is left to the replicas that act as its user, while one lives. A create that may have happened waits longer
 * for one, because an idempotency key holds for one user only.
 */
export async function dueKeys(work: Work, login: string, restSeconds: number): Promise<string[]> {
  const text = `
    SELECT key FROM (
      SELECT key, position, login, due, taken IS NOT NULL AS was_tried, attempt ->> 'kind' AS attempted
      FROM redress.event_steps WHERE due <= now() ORDER BY was_tried, due, position OFFSET 0) s
    WHERE position = (SELECT min(position) FROM redress.event_steps WHERE key = s.key)
      AND (login = $1 OR (
        NOT EXISTS (SELECT FROM redress.event_replicas WHERE login = s.login AND listeners <> '[]' AND ${isLive})
        AND (attempted IS DISTINCT FROM 'create' OR due < now() - interval '10 minutes')))
      AND NOT EXISTS (SELECT FROM redress.event_keys WHERE key = s.key AND written > now() - make_interval(secs => $2))
    ORDER BY was_tried, due, position LIMIT 100`;
  return (await work.query<[string]>({ text }, [login, restSeconds])).flat();
}

/** Runs `body` with a key's first step, unless another replica has the key. The lock ends with its holder. */
export async function withFirstStep<T>(work: Work, key: string, body: (step: TakenStep) => Promise<T>) {
  const lock = `hashtextextended('redress.event_keys ' || $1, 0)`;
  const locked = await work.query<[boolean]>({ text: `SELECT pg_try_advisory_lock(${lock})` }, [key]);
  if (!locked[0]?.[0]) return undefined;
  try {
    const text = `
      UPDATE redress.event_steps s SET taken = coalesce(taken, now())
      WHERE position = (SELECT min(position) FROM redress.event_steps WHERE key = $1)
      RETURNING jsonb_build_object(
        'position', position::text, 'id', id, 'key', key, 'translationId', translation_id, 'count', count,
        'first', first, 'last', last, 'attempt', attempt, 'seconds', extract(epoch FROM now() - taken),
        'entry', (
          SELECT jsonb_build_object('entryId', entry_id, 'translationId', k.translation_id)
          FROM redress.event_keys k WHERE k.key = $1))`;
    const step = (await work.query<[TakenStep]>({ text }, [key]))[0]?.[0];
    const result = step && (await body(step));
    await work.query({ text: `SELECT pg_advisory_unlock(${lock})` }, [key]);
    return result;
  } catch (thrown) {
    work.discardConnection();
    throw thrown;
  }
}

/** The step is from now on that of the user who makes the attempt. */
export async function noteAttempt(
  work: Work,
  { position }: TakenStep,
  login: string,
  attempt: Attempt | null,
): Promise<void> {
  const text = 'UPDATE redress.event_steps SET login = $2, attempt = $3, due = now() WHERE position = $1';
  await work.query({ text }, [position, login, attempt && JSON.stringify(attempt)]);
}

/** The wait grows with the time that the step has waited already, from a second to half a minute. */
export async function postpone(work: Work, { position, seconds }: TakenStep, obstacle: string): Promise<void> {
  const text =
    'UPDATE redress.event_steps SET due = now() + make_interval(secs => $2), obstacle = $3 WHERE position = $1';
  await work.query({ text }, [position, Math.min(1 + seconds / 10, 30), obstacle]);
}

/** Replaces a step by its outcome. `entry` is what its key has from now on. */
export async function finish(work: Work, step: TakenStep, entry: KeyEntry | null, tally: Tally): Promise<void> {
  await beginTallying(work);
  const removal = 'DELETE FROM redress.event_steps WHERE position = $1 RETURNING 1';
  if ((await work.query({ text: removal }, [step.position])).length > 0) {
    const text = entry
      ? `INSERT INTO redress.event_keys VALUES ($1, $2, $3, now())
         ON CONFLICT (key) DO UPDATE SET entry_id = $2, translation_id = $3, written = now()`
      : 'DELETE FROM redress.event_keys WHERE key = $1';
    await work.query({ text }, entry ? [step.key, entry.entryId, entry.translationId] : [step.key]);
    await tally.save(work);
  }
  await work.commit();
}
