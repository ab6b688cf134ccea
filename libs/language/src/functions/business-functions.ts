import { integer, numberIn, refusal, textIn, time, type Calendar } from '@redress/model';
import { addBusinessTime, businessSecondsBetween, businessUnitOf } from '../business-time/business-time.js';
import type { Argument, FunctionDefinition, Surroundings } from './definition.js';

function calendarNamed(name: Argument | undefined, surroundings: Surroundings): Calendar {
  if (!surroundings.calendar) throw refusal('unsupported', 'Business time cannot be used here.');
  return surroundings.calendar(textIn(name) ?? '');
}

const unitNamed = (name: Argument | undefined) => businessUnitOf(textIn(name) || 'seconds');

const businessAdd: FunctionDefinition = {
  parameters: ['time', 'integer', 'character', 'character'],
  optional: 1,
  result: ([, , , unit]) => {
    unitNamed(unit?.literal);
    return 'time';
  },
  run: ([start, amount, calendar, unit], surroundings) => {
    if (!start) return null;
    const hours = calendarNamed(calendar, surroundings);
    return time(addBusinessTime(hours, Number(start.value), numberIn(amount) ?? 0, unitNamed(unit)));
  },
};

const businessDiff: FunctionDefinition = {
  parameters: ['time', 'time', 'character'],
  result: 'integer',
  run: ([from, to, calendar], surroundings) => {
    if (!from || !to) return null;
    return integer(businessSecondsBetween(calendarNamed(calendar, surroundings), Number(from.value), Number(to.value)));
  },
};

export const businessFunctions = { BUSINESS_ADD: businessAdd, BUSINESS_DIFF: businessDiff };
