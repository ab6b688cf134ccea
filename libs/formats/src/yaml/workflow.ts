import {
  linkEvents,
  operations,
  type ActiveLink,
  type Escalation,
  type Filter,
  type Guide,
  type GuideStep,
  type Schedule,
} from '@redress/model';
import { actions } from './actions.js';
import { described, helpText } from './described.js';
import { displays } from './displays.js';
import { converted, either, inline, list, some } from './forms.js';
import { condition } from './formulas.js';
import { fieldName, groupNames } from './names.js';
import { schemaNamed, within, type Place } from './place.js';
import { fixed, object, oneKeyOf, optional, record, required, usually } from './records.js';
import { days, duration, flag, integer, text, word } from './scalars.js';

/** Names are those of the first schema that exists. */
function onSchemas({ schemas = [] }: { schemas?: readonly string[] }, place: Place): Place {
  const sharing = schemas.flatMap((name) => place.findSchema(name) ?? []);
  return { ...within(place, sharing[0] ?? schemaNamed(place, schemas[0])), sharing };
}

const head = (key: string) => ({
  name: required(text, key),
  helpText,
  schemas: required(some(text)),
  enabled: usually(true, flag),
});
const body = {
  qualification: optional(condition, 'if'),
  actions: usually([], actions, 'then'),
  elseActions: usually([], actions, 'else'),
  ...described,
};
const places = { qualification: onSchemas, actions: onSchemas, elseActions: onSchemas };
const order = usually(500, integer);

export const filter = record<Filter>(
  {
    ...head('filter'),
    operations: usually([], some(word(...operations))),
    order,
    errorHandler: optional(text),
    ...body,
  },
  places,
);

const schedule = oneKeyOf<Schedule>({
  interval: [
    'every',
    converted(
      duration,
      (seconds): Extract<Schedule, { kind: 'interval' }> => ({ kind: 'interval', seconds }),
      ({ seconds }) => seconds,
    ),
  ],
  calendar: [
    'at',
    inline(
      object<Extract<Schedule, { kind: 'calendar' }>>({
        kind: fixed('calendar'),
        monthDays: usually([], some(integer)),
        weekdays: usually([], days),
        hours: required(some(integer)),
        minute: usually(0, integer),
      }),
    ),
  ],
});

export const escalation = record<Escalation>({ ...head('escalation'), schedule, ...body }, places);

export const activeLink = record<ActiveLink>(
  {
    ...head('activeLink'),
    groups: usually([], groupNames),
    executeOn: usually([], some(word(...linkEvents))),
    focusField: optional(fieldName),
    buttonField: optional(fieldName),
    order,
    displays: usually([], displays),
    ...body,
  },
  { ...places, focusField: onSchemas, buttonField: onSchemas },
);

type Label = GuideStep & { kind: 'label' };

const step = either<GuideStep, Label>(
  object<Label>({ kind: fixed('label'), name: required(text, 'label') }),
  (node) => node.kind === 'mapping',
  (each): each is Label => each.kind === 'label',
  converted(
    text,
    (name): GuideStep => ({ kind: 'member', name }),
    ({ name }) => name,
  ),
);

export const guide = record<Guide>({
  name: required(text, 'guide'),
  helpText,
  type: usually('filter', word('filter', 'activeLink')),
  schemas: usually([], some(text)),
  groups: usually([], groupNames),
  steps: usually([], list(step)),
  ...described,
});
