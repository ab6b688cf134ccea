import { weekdays, type Escalation, type Schedule } from '@redress/model';
import type { Attributes } from './attributes.js';
import { scheduleTypes } from './codes.js';
import { bitsOf, codeIn, counts, integerIn } from './numbers.js';
import { qualificationIn } from './qualifications.js';
import { readWorkflow } from './workflow.js';

/** Throws `Unrepresentable` only for the escalation's qualification. */
export function readEscalation(attributes: Attributes, omissions: string[]): Escalation {
  const qualification = qualificationIn(attributes.take('escl-query'), 'escalation');
  const schedule = readSchedule(attributes);
  return { ...readWorkflow(attributes, { qualification, picks: false }, omissions), schedule };
}

function readSchedule(attributes: Attributes): Schedule {
  const kind = codeIn(attributes.required('escl-tmType'), scheduleTypes);
  if (kind === 'interval') return { kind, seconds: integerIn(attributes.required('escl-interval'), counts) };

  const bits = (label: string, width: number) =>
    bitsOf(attributes.integer(label, { min: 0, max: 2 ** width - 1 }) ?? 0);
  return {
    kind,
    monthDays: bits('escl-monthday', 31).map((place) => place + 1),
    weekdays: bits('escl-weekday', weekdays.length).flatMap((place) => weekdays[place] ?? []),
    hours: bits('escl-hourmask', 24),
    minute: attributes.integer('escl-minute', { min: 0, max: 59 }) ?? 0,
  };
}
