import {
  addBusinessTime,
  businessSecondsBetween,
  businessUnitOf,
  convertValue,
  formatValue,
  type BusinessHours,
  type Environment,
  type Scope,
} from '@redress/language';
import {
  character,
  integer,
  numberIn,
  quote,
  refusal,
  time,
  weekdays,
  type Calendar,
  type Value,
} from '@redress/model';
import { compileArgument } from './placeholders.js';
import type { SpecialCommand } from './special-commands.js';

type WithCalendars = Environment & Required<Pick<Environment, 'calendar'>>;

const guidLength = 30;

/** Remedy keeps hours and holidays apart, so a command can name several calendars. Without hours, every hour counts. */
function combined(calendars: readonly Calendar[], zone: string): BusinessHours {
  const working = calendars.findLast(({ hours }) => hours.length > 0);
  return {
    zone: (working ?? calendars[0])?.zone ?? zone,
    hours: working?.hours ?? [{ days: weekdays, from: 0, to: 86_400 }],
    breaks: calendars.flatMap(({ breaks }) => breaks),
    holidays: calendars.flatMap(({ holidays }) => holidays),
  };
}

/** The special commands that give a value. */
export function compileComputed(command: SpecialCommand, scope: Scope): (environment: WithCalendars) => Value {
  const { kind, name } = command;
  if (kind !== 'guid' && kind !== 'addTime' && kind !== 'subtractTime' && kind !== 'timeBetween') {
    throw refusal('unsupported', `Redress cannot take a value from the command ${quote(name)}.`);
  }
  const evaluators = command.words.map(({ text }) => compileArgument(text, scope));

  return (environment) => {
    const values = evaluators.map((evaluate) => evaluate(environment));
    const texts = values.map((value) => formatValue(value, undefined, environment.locale));
    if (kind === 'guid') {
      const prefix = (texts[0] || 'ID').padEnd(2, '_').slice(0, 2);
      return character((prefix + crypto.randomUUID().replaceAll('-', '').toUpperCase()).slice(0, guidLength));
    }

    const numberAt = (at: number, type: 'time' | 'integer') =>
      numberIn(convertValue(values[at] ?? null, type, environment));
    const names = texts.slice(kind === 'timeBetween' ? 2 : 3).filter(Boolean);
    const hours = combined(
      names.map((calendar) => environment.calendar(calendar)),
      environment.locale.zone,
    );
    const start = numberAt(0, 'time');
    if (start === undefined) return null;

    if (kind === 'timeBetween') {
      const end = numberAt(1, 'time');
      return end === undefined ? null : integer(businessSecondsBetween(hours, start, end));
    }
    const amount = (numberAt(1, 'integer') ?? 1) * (kind === 'subtractTime' ? -1 : 1);
    return time(addBusinessTime(hours, start, amount, businessUnitOf(texts[2] || 'hours')));
  };
}
