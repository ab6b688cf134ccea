import {
  weekdays,
  type Calendar,
  type CalendarCalls,
  type CalendarDraft,
  type DailyPeriod,
  type Holiday,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { definitionCalls } from './definition-calls.js';
import { described, drafted } from './definitions.js';

/** The SDK's callers can write the wire's text in place of the model's number. */
const orText = ({ toWire, fromWire }: map.Mapping<number, string>): map.Mapping<number, string> => ({
  toWire: (given: number | string) => toWire(typeof given === 'string' ? fromWire(given) : given),
  fromWire,
});

const clockTime = orText(map.clockTime);
const date = orText(map.date);

export const weekdayList = map.list(map.enumeration(wire.Weekday));

const periods = map.list(
  map.message<DailyPeriod, wire.DailyPeriod>({
    days: { toWire: weekdayList.toWire, fromWire: (given) => (given?.length ? weekdayList.fromWire(given) : weekdays) },
    from: clockTime,
    to: clockTime,
  }),
);

const span = map.message<Holiday, wire.Holiday>({ name: map.text, first: date, last: date, yearly: map.flag });

const holiday: map.Mapping<Holiday, wire.Holiday> = {
  toWire(model: Omit<Holiday, 'last'> & Partial<Holiday>) {
    map.assertObject(model);
    return span.toWire({ ...model, last: model.last ?? model.first });
  },
  fromWire: (given) => span.fromWire(given && { ...given, last: given.last || given.first }),
};

const parts = { zone: map.text, hours: periods, breaks: periods, holidays: map.list(holiday) };

export const calendarService = service<CalendarCalls, wire.CalendarServiceDefinition>(
  wire.CalendarServiceDefinition,
  'admin-server',
  definitionCalls(
    'calendar',
    map.message<Calendar, wire.Calendar>({ ...described, ...parts }),
    map.draft<CalendarDraft, wire.CalendarDraft>(wire.CalendarDraft, { ...drafted, ...parts }),
  ),
);
