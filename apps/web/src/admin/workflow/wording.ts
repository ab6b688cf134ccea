import type { Action, LinkEvent, Operation, Schedule, Weekday } from '@redress/model';
import { capitalised } from '../../ui/capitals.js';

/** In the order in which they are offered. */
export const operationsOffered = ['create', 'set', 'delete', 'merge', 'get', 'service'] as const;

export const operationLabels: Record<Operation, string> = {
  create: 'Create',
  set: 'Set',
  delete: 'Delete',
  merge: 'Merge',
  get: 'Get',
  service: 'Service',
};

export const eventLabels: Record<LinkEvent, string> = {
  button: 'Button',
  return: 'Return key',
  menuOpen: 'Menu open',
  menuChoice: 'Menu choice',
  gainFocus: 'Gain focus',
  loseFocus: 'Lose focus',
  submit: 'Submit',
  afterSubmit: 'After submit',
  modify: 'Modify',
  afterModify: 'After modify',
  modifyAll: 'Modify all',
  query: 'Search',
  windowOpen: 'Window open',
  setDefault: 'Set defaults',
  display: 'Display',
  loaded: 'Loaded',
  copyToNew: 'Copy to new',
  undisplay: 'Undisplay',
  windowClose: 'Window close',
  interval: 'Interval',
  event: 'Event',
};

export const eventGroups: readonly { readonly label: string; readonly events: readonly LinkEvent[] }[] = [
  { label: 'In a field', events: ['button', 'return', 'menuOpen', 'menuChoice', 'gainFocus', 'loseFocus'] },
  { label: 'Around an operation', events: ['submit', 'afterSubmit', 'modify', 'afterModify', 'modifyAll', 'query'] },
  {
    label: 'In the window',
    events: [
      ...(['windowOpen', 'setDefault', 'display', 'loaded', 'copyToNew', 'undisplay', 'windowClose'] as const),
      ...(['interval', 'event'] as const),
    ],
  },
];

export const actionLabels: Record<Action['kind'], string> = {
  setFields: 'Set fields',
  message: 'Message',
  changeField: 'Change field',
  pushFields: 'Push fields',
  service: 'Call service',
  notify: 'Notify',
  webhook: 'Webhook',
  runProcess: 'Run process',
  directSql: 'Direct SQL',
  log: 'Log to file',
  macro: 'Run macro',
  openWindow: 'Open window',
  closeWindow: 'Close window',
  commit: 'Commit',
  callGuide: 'Call guide',
  exitGuide: 'Exit guide',
  gotoLabel: 'Go to label',
  goto: 'Go to order',
  unsupported: 'Unsupported action',
};

export const actionsText = (actions: readonly Action[]): string =>
  [...new Set(actions.map(({ kind }) => actionLabels[kind]))].join(', ');

export const week: readonly Weekday[] = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

export const shortDay = (day: Weekday): string => capitalised(day.slice(0, 3));

export const twoDigits = (number: number): string => String(number).padStart(2, '0');

export const intervalUnits = { day: 86_400, hour: 3600, minute: 60, second: 1 } as const;
export type IntervalUnit = keyof typeof intervalUnits;

/** The largest unit that measures an interval exactly. */
export const unitOf = (seconds: number): IntervalUnit =>
  (['day', 'hour', 'minute'] as const).find((unit) => seconds > 0 && seconds % intervalUnits[unit] === 0) ?? 'second';

export function scheduleText(schedule: Schedule): string {
  if (schedule.kind === 'interval') {
    const unit = unitOf(schedule.seconds);
    const count = schedule.seconds / intervalUnits[unit];
    return count === 1 ? `Every ${unit}` : `Every ${count} ${unit}s`;
  }
  const { monthDays, weekdays, hours, minute } = schedule;
  if (hours.length === 0) return 'Never';
  const days = [...week.filter((day) => weekdays.includes(day)).map(shortDay), ...monthDays.map((day) => `day ${day}`)];
  const times = hours.map((hour) => `${twoDigits(hour)}:${twoDigits(minute)}`);
  return `${capitalised(days.join(', ') || 'daily')} at ${times.length > 4 ? `${times.length} times` : times.join(', ')}`;
}

/** As the server runs them: by order, then by name. */
export const byRunningOrder = (a: { order: number; name: string }, b: { order: number; name: string }): number =>
  a.order - b.order || (a.name < b.name ? -1 : 1);
