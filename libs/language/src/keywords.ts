import { character, time, type Keyword, type ScalarValue } from '@redress/model';
import { calendarAt, wallClockAt } from './dates/calendar.js';
import type { Environment } from './scope.js';
import { tryConvert } from './values/convert.js';
import { isScalar, type ScalarType } from './values/types.js';

const keywordTypes: Partial<Record<Keyword, ScalarType>> = {
  TIMESTAMP: 'time',
  TIME: 'timeOfDay',
  DATE: 'date',
  LASTCOUNT: 'integer',
  ERRNO: 'integer',
};

export const keywordType = (keyword: Keyword): ScalarType => keywordTypes[keyword] ?? 'character';

export function keywordValue(keyword: Keyword, environment: Environment): ScalarValue | null {
  const { now, locale } = environment;
  switch (keyword) {
    case 'TIMESTAMP':
      return time(now);
    case 'TIME':
      return { type: 'timeOfDay', value: wallClockAt(now, locale).seconds };
    case 'DATE':
      return { type: 'date', value: wallClockAt(now, locale).days };
    case 'WEEKDAY':
      return character(calendarAt(now, locale).toFormat('cccc'));
    default: {
      const value = environment.keyword(keyword);
      return isScalar(value) ? (tryConvert(value, keywordType(keyword), environment) ?? null) : null;
    }
  }
}
