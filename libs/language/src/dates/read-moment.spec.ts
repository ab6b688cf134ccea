import { describe, expect, it } from 'vitest';
import { environmentOf, secondsOf } from '../fixtures.js';
import { formatValue, isoText } from '../values/format.js';
import { checkLocale } from './conventions.js';
import { readMoment } from './read-moment.js';

const { now } = environmentOf();
const newYork = { zone: 'America/New_York' };
const berlin = { zone: 'Europe/Berlin', language: 'de' };
const custom = (dateFormat, language?) => ({ zone: 'UTC', dateFormat, language });

function read(text, type, locale) {
  const value = readMoment(text, type, { now, locale });
  return value === undefined ? undefined : isoText({ type, value });
}

describe('readMoment', () => {
  it.each([
    ['2025-12-15T13:00:42Z', newYork, '2025-12-15T13:00:42Z'],
    ['2025-12-15T13:00:42.999+0000', newYork, '2025-12-15T13:00:42Z'],
    ['2025-12-15 13:00 -03:30', newYork, '2025-12-15T16:30:00Z'],
    ['2025-12-15T13:00:42', newYork, '2025-12-15T18:00:42Z'],
    ['0001-01-01T00:00:00Z', newYork, '0001-01-01T00:00:00Z'],
    ['2025-07-01', berlin, '2025-06-30T22:00:00Z'],
    ['04/01/04', newYork, '2004-04-01T05:00:00Z'],
    ['4/1/99, 12:30\u202fam', newYork, '1999-04-01T05:30:00Z'],
    ['4.1.2004 18:00', berlin, '2004-01-04T17:00:00Z'],
    ['3. März 2025', berlin, '2025-03-02T23:00:00Z'],
    ['December 15, 2025 1 PM', newYork, '2025-12-15T18:00:00Z'],
    ['Mon, 15 Dec 2025 13:00:42 GMT', berlin, '2025-12-15T13:00:42Z'],
    ['9:30', { zone: 'Pacific/Auckland' }, '2025-12-15T20:30:00Z'],
    ['1130181482', newYork, '2005-10-24T19:18:02Z'],
    ['2025-03-09 02:30', newYork, '2025-03-09T07:30:00Z'],
    ['2025-03-09 03:30', newYork, '2025-03-09T07:30:00Z'],
    ['2025-11-02 01:30', newYork, '2025-11-02T05:30:00Z'],
    ['2025-10-26 02:30', berlin, '2025-10-26T00:30:00Z'],
    ['20250102', custom('%Y%m%d'), '2025-01-02T00:00:00Z'],
    ['01/02/2025', custom('%d/%m/%Y %H:%M'), '2025-02-01T00:00:00Z'],
    ['2025-01-02T03:04:05Z', custom('%d/%m/%Y %H:%M'), '2025-01-02T03:04:05Z'],
  ])('reads the time %j in %j', (text, locale, expected) => {
    expect(read(text, 'time', locale)).toBe(expected);
  });

  it.each([
    'soon',
    '13/01/2025',
    '2025-02-29',
    '2025-12',
    '1/2/3',
    '1/2/2025/4',
    '2025-12-15T24:00',
    '13:00 PM',
    '12:60',
    '15 Foo 2025',
    '2025-12-15 13:00 EST',
    '1.5',
  ])('does not take %j for a time', (text) => {
    expect(read(text, 'time', newYork)).toBeUndefined();
  });

  it('takes a date or a time of day as written, whatever the zone', () => {
    expect(read('2025-12-15T00:00:00.000+0000', 'date', newYork)).toBe('2025-12-15');
    expect(read('5:07 pm', 'timeOfDay', berlin)).toBe('17:07:00');
    expect(read('5:07', 'date', berlin)).toBeUndefined();
    expect(read('20251215', 'date', berlin)).toBeUndefined();
    expect(read('2025-12-15', 'timeOfDay', berlin)).toBeUndefined();
  });
});

describe('writing dates', () => {
  const values = [
    { type: 'time', value: secondsOf('2025-03-04T17:05:09Z') },
    { type: 'date', value: 20_151 },
    { type: 'timeOfDay', value: 61_509 },
  ];

  it.each([
    [newYork, '03/04/2025 12:05:09 PM', '03/04/2025', '5:05:09 PM'],
    [berlin, '04.03.2025 18:05:09', '04.03.2025', '17:05:09'],
    [custom('%e %B %Y at %-H.%M.%S', 'fr'), '4 mars 2025 at 17.05.09', '4 mars 2025', '17.05.09'],
    [custom('%a %b %e %T %Y'), 'Tue Mar 4 17:05:09 2025', '03/04/2025', '17:05:09'],
    [custom("%F 100%% o'clock %r %z"), '2025-03-04 100% o’clock 05:05:09 PM +0000', '2025-03-04', '05:05:09 PM'],
  ])('follows %j', (locale, ...texts) => {
    expect(values.map((value) => formatValue(value, undefined, locale))).toEqual(texts);
    expect(values.map(({ type }, at) => readMoment(texts[at], type, { now, locale }))).toEqual(
      values.map((it) => it.value),
    );
  });

  it.each(['en-GB', 'en-CA', 'en-IN', 'ja', 'ko', 'zh-TW', 'ar-SA', 'fa', 'th', 'hu', 'fi', 'sv', 'hi', 'kk', 'my'])(
    'reads back what it writes in %s',
    (language) => {
      const locale = { zone: 'Asia/Kathmandu', language };
      for (const value of values) {
        expect(readMoment(formatValue(value, undefined, locale), value.type, { now, locale })).toBe(value.value);
      }
    },
  );
});

describe('checkLocale', () => {
  it('accepts a zone, a language and a format', () => {
    expect(checkLocale({ zone: 'europe/paris', language: 'fr-CA', dateFormat: '%c' })).toBeUndefined();
  });

  it.each([
    [{ zone: 'Mars/Olympus' }, 'Mars/Olympus'],
    [{ zone: '' }, 'time zone'],
    [{ zone: 'UTC', language: 'en_US!' }, 'en_US!'],
    [{ zone: 'UTC', language: 'xx' }, 'xx'],
    [custom('%Q'), '%Q'],
    [custom('%d%'), 'directive'],
  ])('refuses %j', (locale, words) => {
    expect(checkLocale(locale)).toMatchObject({ number: 9001, text: expect.stringContaining(words) });
  });
});
