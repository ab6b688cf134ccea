import { describe, expect, it } from 'vitest';
import { nextRun } from './schedule.js';

const calendar = (parts) => ({ kind: 'calendar', monthDays: [], weekdays: [], hours: [0], minute: 0, ...parts });

function runs(schedule, from, count, zone = 'UTC') {
  let time = new Date(from);
  return Array.from({ length: count }, () => (time = nextRun(schedule, time, zone)).toISOString().slice(0, 16));
}

describe('nextRun', () => {
  it('counts an interval in elapsed time, whatever the clocks do', () => {
    expect(runs({ kind: 'interval', seconds: 86_400 }, '2027-03-27T11:00Z', 2, 'Europe/Berlin')).toEqual([
      '2027-03-28T11:00',
      '2027-03-29T11:00',
    ]);
  });

  it('takes the hours in order, and never the time that it is given', () => {
    const schedule = calendar({ hours: [17, 9], minute: 15 });
    expect(runs(schedule, '2027-01-01T09:15Z', 2)).toEqual(['2027-01-01T17:15', '2027-01-02T09:15']);
    expect(runs(schedule, '2027-01-01T09:14:59.999Z', 1)).toEqual(['2027-01-01T09:15']);
  });

  it('runs on the days of either list, by the date in the zone', () => {
    const schedule = calendar({ monthDays: [6], weekdays: ['monday'], hours: [8] });
    expect(runs(schedule, '2027-01-01T00:00Z', 3, 'Pacific/Auckland')).toEqual([
      '2027-01-03T19:00',
      '2027-01-05T19:00',
      '2027-01-10T19:00',
    ]);
  });

  it('passes over months that lack the day', () => {
    expect(runs(calendar({ monthDays: [31] }), '2027-01-31T00:00Z', 2)).toEqual([
      '2027-03-31T00:00',
      '2027-05-31T00:00',
    ]);
  });

  it.each([
    [2, 30, '2027-03-27', ['2027-03-27T01:30', '2027-03-28T01:30', '2027-03-29T00:30']],
    [2, 30, '2027-10-30', ['2027-10-30T00:30', '2027-10-31T00:30', '2027-11-01T01:30']],
    [12, 0, '2027-03-27', ['2027-03-27T11:00', '2027-03-28T10:00', '2027-03-29T10:00']],
    [12, 0, '2027-10-30', ['2027-10-30T10:00', '2027-10-31T11:00', '2027-11-01T11:00']],
  ])('has %i:%i in Berlin once a day around the clock change after %s', (hour, minute, from, expected) => {
    expect(runs(calendar({ hours: [hour], minute }), from, 3, 'Europe/Berlin')).toEqual(expected);
  });

  it('runs once when a skipped time falls on another', () => {
    expect(runs(calendar({ hours: [2, 3], minute: 30 }), '2027-03-28T00:00Z', 2, 'Europe/Berlin')).toEqual([
      '2027-03-28T01:30',
      '2027-03-29T00:30',
    ]);
  });

  it('has no time for a schedule without hours', () => {
    expect(nextRun(calendar({ hours: [] }), new Date(0), 'UTC')).toBeUndefined();
  });
});
