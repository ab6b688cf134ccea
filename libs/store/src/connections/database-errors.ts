import { limits, Refusal, refusal } from '@redress/model';
import pg from 'pg';

export const sqlStates = {
  /** Raised by `redress.still_current`. */
  outdated: 'RD001',
  /** Raised by `redress.entry_id`. */
  idsUsedUp: 'RD002',
  notUnique: '23505',
  checkFailed: '23514',
  deadlock: '40P01',
  noSuchColumn: '42703',
  noSuchTable: '42P01',
  outOfMemory: '53200',
  tooLarge: '54000',
  tooManyColumns: '54011',
  lockTimeout: '55P03',
  cancelled: '57014',
  numberOverflow: '22003',
} as const;

/** The error as PostgreSQL sent it, which TypeORM wraps. */
export function databaseError(thrown: unknown): pg.DatabaseError | undefined {
  const cause = thrown instanceof Error && 'driverError' in thrown ? thrown.driverError : thrown;
  return cause instanceof pg.DatabaseError ? cause : undefined;
}

export const hasState = (thrown: unknown, ...states: string[]): boolean =>
  states.includes(databaseError(thrown)?.code ?? '');

/** Work that lost a race and left nothing behind, so that it can simply run again. */
export class LostRace extends Error {}

export function isWorthRetrying(thrown: unknown): boolean {
  const { outdated, deadlock, noSuchColumn, noSuchTable, checkFailed } = sqlStates;
  // The last three mean that an administrator is removing, or has just removed, what the call uses.
  return thrown instanceof LostRace || hasState(thrown, outdated, deadlock, noSuchColumn, noSuchTable, checkFailed);
}

export const unreachable = (cause: unknown): Refusal =>
  new Refusal(refusal('cannotConnect', 'The server cannot reach its database. Try again shortly.').messages, { cause });

export const busy = (): Refusal => refusal('busy', 'The server is too busy with other changes. Try again shortly.');

/** Turns the database failures that a caller can cause, or should know of, into refusals. */
export function explained(thrown: unknown): unknown {
  const state = databaseError(thrown)?.code;
  if (state === sqlStates.outOfMemory && databaseError(thrown)?.hint?.includes('max_locks_per_transaction')) {
    return refusal(
      'pastLimit',
      'The change needs more locks than PostgreSQL has. Raise its max_locks_per_transaction, or import fewer schemas at once.',
    );
  }
  switch (state) {
    case sqlStates.tooLarge:
      return refusal(
        'pastLimit',
        'The entry is too large: its short values must fit in 8,000 bytes together, and those of one index in 2,700.',
      );
    case sqlStates.tooManyColumns:
      return refusal('pastLimit', 'A schema can have had at most 1,600 stored fields, deleted ones included.');
    case sqlStates.numberOverflow:
      return refusal('outsideLimits', 'The result of a calculation is too large for its type.');
    case sqlStates.cancelled:
      return refusal(
        'timedOut',
        `The search passed its deadline (${limits.searchSeconds} s unless the caller sets one).`,
      );
    case sqlStates.lockTimeout:
      return busy();
    default:
      return state && /^(08|57P0|53300)/.test(state) ? unreachable(thrown) : thrown;
  }
}
