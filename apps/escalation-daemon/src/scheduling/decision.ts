import { isDeepStrictEqual } from 'node:util';
import type { Escalation } from '@redress/model';
import type { Timer } from '@redress/store';
import { nextRun } from '@redress/workflow';

export interface Decision {
  /** What the timer is to be set to. */
  readonly timer: Timer;
  /** If set, a run starts, which was due at this time. */
  readonly runDue?: Date;
}

/** What an enabled escalation calls for at the time `now`, if anything. */
export function decide(
  { schedule, modifiedTime }: Pick<Escalation, 'schedule' | 'modifiedTime'>,
  zone: string,
  timer: (Timer & { readonly running: boolean }) | undefined,
  now: Date,
): Decision | undefined {
  const setAfter = (after: Date, runDue?: Date) => {
    const due = nextRun(schedule, after, zone);
    return due && { timer: { schedule, zone, due }, runDue };
  };

  // A run that is due already is still made, and the new zone counts from the next.
  if (timer && timer.zone !== zone && schedule.kind === 'calendar' && timer.due > now) return setAfter(now);
  // A new schedule counts from when it was made, even if no daemon was there to see it.
  if (!timer || !isDeepStrictEqual(timer.schedule, schedule)) {
    return setAfter(new Date(Math.min(modifiedTime * 1000, now.getTime())));
  }
  if (timer.due > now || timer.running) return undefined;

  // Intervals do not drift, unless times were missed: one run then stands for them all.
  const onTime = setAfter(timer.due, timer.due);
  return onTime && onTime.timer.due > now ? onTime : setAfter(now, timer.due);
}
