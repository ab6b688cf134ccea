import { checkLocale } from '@redress/language';
import { quote, ranges, type CalendarDraft } from '@redress/model';
import { about, isWithin, type Finding, type Rules } from '../definitions/rules.js';

const day = 86_400;

export const calendarRules: Rules<'calendar', CalendarDraft> = {
  kind: 'calendar',
  public: true,
  revise: ({ draft }, before, described, changes) => ({
    ...described,
    zone: (changes.zone ?? before?.zone) || draft.settings.timeZone,
    hours: changes.hours ?? before?.hours ?? [],
    breaks: changes.breaks ?? before?.breaks ?? [],
    holidays: changes.holidays ?? before?.holidays ?? [],
  }),
  faults: (calendar) =>
    about('calendar', calendar, [
      checkLocale({ zone: calendar.zone }) && [
        'badDefinition',
        `has the zone ${quote(calendar.zone)}, which is not an IANA zone`,
      ],
      [...calendar.hours, ...calendar.breaks].some(
        ({ from, to }) => !isWithin(from, 0, day - 1) || !isWithin(to, from + 1, day),
      ) && [
        'badDefinition',
        'has a period that does not end after it begins, within one day. Give a night shift as two periods',
      ],
      ...calendar.holidays.map(({ name, first, last, yearly }): Finding => {
        const fits =
          isWithin(first, ranges.date.min, ranges.date.max) &&
          isWithin(last, first, yearly ? first + 364 : ranges.date.max);
        return (
          !fits && [
            'badDefinition',
            `has the holiday ${quote(name)}, which ends before it begins${yearly ? ' or lasts a year' : ''}`,
          ]
        );
      }),
    ]),
  flaws: () => [],
  shownTo: (_principal, calendar) => calendar,
};
