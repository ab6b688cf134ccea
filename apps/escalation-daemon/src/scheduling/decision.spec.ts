import { describe, expect, it } from 'vitest';
import { decide } from './decision.js';

const berlin = 'Europe/Berlin';
const daily = (hour, minute) => ({ kind: 'calendar', monthDays: [], weekdays: [], hours: [hour], minute });
const hourly = { kind: 'interval', seconds: 3600 };
const made = (schedule, time) => ({ schedule, modifiedTime: Date.parse(time) / 1000 });
const at = (time) => new Date(`2027-01-01T${time}Z`);
const timerFor = (schedule, due, rest = {}) => ({ schedule, zone: 'UTC', due: at(due), running: false, ...rest });

/** The local times at which runs start, for a daemon that looks every minute for three days. */
function startsOf(schedule, from) {
  const starts = [];
  let timer;
  for (let minute = 0; minute < 3 * 1440; minute++) {
    const now = new Date(Date.parse(from) + minute * 60_000);
    const decision = decide(made(schedule, from), berlin, timer, now);
    if (decision) timer = { ...decision.timer, running: false };
    if (decision?.runDue) starts.push(now.toLocaleString('sv', { timeZone: berlin }).slice(5, 16));
  }
  return starts;
}

describe('the decision to run', () => {
  it.each([
    [2, 30, '2027-03-26T23:00Z', ['03-27 02:30', '03-28 03:30', '03-29 02:30']],
    [2, 30, '2027-10-29T22:00Z', ['10-30 02:30', '10-31 02:30', '11-01 02:30']],
    [12, 0, '2027-03-26T23:00Z', ['03-27 12:00', '03-28 12:00', '03-29 12:00']],
    [12, 0, '2027-10-29T22:00Z', ['10-30 12:00', '10-31 12:00', '11-01 12:00']],
  ])('starts %i:%i in Berlin once on each of the three days after %s', (hour, minute, from, expected) => {
    expect(startsOf(daily(hour, minute), from)).toEqual(expected);
  });

  it('keeps an interval from drifting when a run starts a little late', () => {
    const decision = decide(made(hourly, 0), 'UTC', timerFor(hourly, '10:00'), at('10:00:07'));
    expect(decision).toMatchObject({ runDue: at('10:00'), timer: { due: at('11:00') } });
  });

  it.each([
    [hourly, at('16:59')],
    [{ ...daily(0, 0), hours: [10, 11, 12, 18] }, at('18:00')],
  ])('collapses missed runs into one', (schedule, due) => {
    const decision = decide(made(schedule, 0), 'UTC', timerFor(schedule, '10:00'), at('15:59'));
    expect(decision).toMatchObject({ runDue: at('10:00'), timer: { due } });
  });

  it('holds a run back while the one before it lasts', () => {
    expect(decide(made(hourly, 0), 'UTC', timerFor(hourly, '10:00', { running: true }), at('12:00'))).toBeUndefined();
  });

  it('counts a changed schedule from the change, though no daemon saw it', () => {
    const decision = decide(made(daily(12, 0), '2027-01-01T11:59Z'), 'UTC', timerFor(hourly, '10:00'), at('12:05'));
    expect(decision).toEqual({ timer: { schedule: daily(12, 0), zone: 'UTC', due: at('12:00') } });
  });

  it('makes an overdue run though the zone has changed', () => {
    const noon = daily(12, 0);
    expect(decide(made(noon, 0), berlin, timerFor(noon, '12:00'), at('13:00'))).toEqual({
      runDue: at('12:00'),
      timer: { schedule: noon, zone: berlin, due: new Date('2027-01-02T11:00Z') },
    });
  });

  it('moves a calendar schedule with the zone, and leaves an interval alone', () => {
    const noon = daily(12, 0);
    expect(decide(made(noon, 0), berlin, timerFor(noon, '12:00'), at('09:00'))).toEqual({
      timer: { schedule: noon, zone: berlin, due: at('11:00') },
    });
    expect(decide(made(hourly, 0), berlin, timerFor(hourly, '09:30'), at('09:00'))).toBeUndefined();
  });
});
