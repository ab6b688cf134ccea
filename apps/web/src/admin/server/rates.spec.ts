import { expect, it } from 'vitest';
import { keptMs, perSecond, sampleOf, seriesOf, timePer, withSample } from './rates.js';

const zeroCounts = () => sampleOf([], 0).counts;
const samples = (...all) => all.map((counts, at) => ({ time: at * 2000, counts: { ...zeroCounts(), ...counts } }));
const calls = (...counts) => samples(...counts.map((API_REQUESTS) => ({ API_REQUESTS })));

it('turns counters into rates, from the second sample on', () => {
  expect(seriesOf(calls(100), perSecond('API_REQUESTS'))).toEqual([null]);
  expect(seriesOf(calls(100, 110, 140), perSecond('API_REQUESTS'))).toEqual([5, 5, 10]);
});

it('gives no rate across a counter that fell, and goes on after it', () => {
  expect(seriesOf(calls(900, 910, 4, 10, 16), perSecond('API_REQUESTS'))).toEqual([5, 5, null, 3, 3]);

  const hidden = samples({ GET_E_COUNT: 5, SET_E_COUNT: 5 }, { GET_E_COUNT: 50, SET_E_COUNT: 1 });
  expect(seriesOf(hidden, perSecond('GET_E_COUNT', 'SET_E_COUNT'))).toEqual([null, null]);

  const restarted = samples({ START_TIME: 1, API_REQUESTS: 5 }, { START_TIME: 9, API_REQUESTS: 50 });
  expect(seriesOf(restarted, perSecond('API_REQUESTS'))).toEqual([null, null]);
});

it('has a time for each call, in milliseconds, only where there were calls', () => {
  const sample = (time, hundredths, count) =>
    sampleOf(
      [
        { name: 'API_TIME', value: hundredths },
        { name: 'API_REQUESTS', value: count },
      ],
      time,
    );
  const taken = [sample(0, 10, 1), sample(2000, 16, 5), sample(4000, 16, 5)];
  expect(seriesOf(taken, timePer('API_TIME', 'API_REQUESTS'))).toEqual([15, 15, null]);
});

it('forgets what is old, and starts again after a pause or a clock that was set back', () => {
  const timesAfter = (times) =>
    times.reduce((all, time) => withSample(all, { time, counts: zeroCounts() }), []).map(({ time }) => time);
  const minutes = Array.from({ length: 30 }, (_, at) => at * 60_000);

  expect(timesAfter(minutes)).toEqual(minutes.filter((time) => time >= minutes.at(-1) - keptMs));
  expect(timesAfter([1000, 3000, 200_000])).toEqual([200_000]);
  expect(timesAfter([5000, 7000, 6000])).toEqual([6000]);
});
