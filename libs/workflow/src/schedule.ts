import { instantOf, wallClockAt } from '@redress/language';
import { weekdays, type Schedule } from '@redress/model';

type CalendarSchedule = Extract<Schedule, { kind: 'calendar' }>;

/** The longest wait is from one 31st to the next, which is 62 days. */
const daysAhead = 64;

function fallsOn({ monthDays, weekdays: chosen }: CalendarSchedule, days: number): boolean {
  if (monthDays.length === 0 && chosen.length === 0) return true;
  const date = new Date(days * 86_400_000);
  return monthDays.includes(date.getUTCDate()) || chosen.some((day) => day === weekdays[date.getUTCDay()]);
}

/**
 * The first time after `after` at which a schedule is due, or undefined if it names no hour. A time that the clocks
 * show twice is due the first time; one that they skip is due when it would have come had they not changed.
 */
export function nextRun(schedule: Schedule, after: Date, zone: string): Date | undefined {
  if (schedule.kind === 'interval') return new Date(after.getTime() + schedule.seconds * 1000);

  const locale = { zone };
  const now = Math.floor(after.getTime() / 1000);
  const today = wallClockAt(now, locale).days;
  // A skipped time of yesterday's can fall on today.
  for (let days = today - 1; days <= today + daysAhead; days++) {
    if (!fallsOn(schedule, days)) continue;
    const times = schedule.hours
      .map((hour) => instantOf({ days, seconds: hour * 3600 + schedule.minute * 60 }, locale))
      .filter((time) => time > now);
    if (times.length > 0) return new Date(Math.min(...times) * 1000);
  }
  return undefined;
}
