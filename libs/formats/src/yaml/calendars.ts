import type { Calendar, DailyPeriod, Holiday } from '@redress/model';
import { described, helpText } from './described.js';
import { converted, inline, list } from './forms.js';
import { object, optional, record, required, usually } from './records.js';
import { clock, date, days, flag, text } from './scalars.js';

const periods = usually(
  [],
  list(inline(object<DailyPeriod>({ days: required(days), from: required(clock), to: required(clock) }))),
);

const holiday = converted(
  object<Omit<Holiday, 'last'> & { last?: number }>({
    name: required(text),
    first: required(date, 'date'),
    last: optional(date, 'until'),
    yearly: usually(false, flag),
  }),
  ({ last, ...rest }): Holiday => ({ ...rest, last: last ?? rest.first }),
  ({ last, ...rest }) => (last === rest.first ? rest : { ...rest, last }),
);

export const calendar = record<Calendar>({
  name: required(text, 'calendar'),
  helpText,
  zone: required(text),
  hours: periods,
  breaks: periods,
  holidays: usually([], list(inline(holiday))),
  ...described,
});
