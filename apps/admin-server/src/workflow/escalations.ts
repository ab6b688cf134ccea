import { ranges, type EscalationDraft, type Schedule } from '@redress/model';
import { about, isWithin, type Finding, type Rules } from '../definitions/rules.js';
import { delegatedTo, assertWithinReach, reviseWorkflow, workflowFaults, workflowFlaws } from './workflow.js';

const usualSchedule: Schedule = { kind: 'interval', seconds: 300 };

function scheduleFindings(schedule: Schedule): Finding[] {
  if (schedule.kind === 'interval') {
    return [
      !isWithin(schedule.seconds, 1, ranges.integer.max) && [
        'badDefinition',
        'needs an interval of at least one second',
      ],
    ];
  }
  return [
    !schedule.monthDays.every((day) => isWithin(day, 1, 31)) && [
      'badDefinition',
      'has a day of the month that is not from 1 to 31',
    ],
    !schedule.hours.every((hour) => isWithin(hour, 0, 23)) && ['badDefinition', 'has an hour that is not from 0 to 23'],
    !isWithin(schedule.minute, 0, 59) && ['badDefinition', 'has a minute that is not from 0 to 59'],
  ];
}

export const escalationRules: Rules<'escalation', EscalationDraft> = {
  kind: 'escalation',
  public: false,
  revise: (edit, before, described, changes, problems) => ({
    ...reviseWorkflow(edit, 'escalation', before, described, changes, problems),
    schedule: changes.schedule ?? before?.schedule ?? usualSchedule,
  }),
  faults: (escalation) => workflowFaults('escalation', escalation, scheduleFindings(escalation.schedule)),
  flaws(escalation, { draft }) {
    const { schedule } = escalation;
    const never = schedule.kind === 'calendar' && schedule.hours.length === 0;
    return [
      ...workflowFlaws('escalation', escalation, draft),
      ...about('escalation', escalation, [never && ['badDefinition', 'names no hour, so it would never run']]),
    ];
  },
  shownTo: delegatedTo,
  assertDelegated: (edit, body) => assertWithinReach(edit, { kind: 'escalation', body }),
};
