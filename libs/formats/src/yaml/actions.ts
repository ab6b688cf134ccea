import { firstWorkflowMessage, type Action, type FieldChoice } from '@redress/model';
import { z } from 'zod';
import { properties } from './displays.js';
import { converted, either, leaf, list, some, titled } from './forms.js';
import { assignments, expression, search, template } from './formulas.js';
import { fieldName, namedValues } from './names.js';
import { aimedAt, schemaNamed, type Place } from './place.js';
import { fixed, object, optional, required, usually, variants } from './records.js';
import { flag, integer, text, word } from './scalars.js';

type Of<Kind> = Extract<Action, { kind: Kind }>;

const fieldChoice = either<FieldChoice, 'all' | 'changed'>(
  word('all', 'changed'),
  (node) => node.kind === 'scalar' && (node.value === 'all' || node.value === 'changed'),
  (choice) => typeof choice === 'string',
  some(fieldName),
);

const thisOrAll = converted(
  word('this', 'all'),
  (which) => which === 'all',
  (all) => (all ? 'all' : 'this'),
);

const onTarget = ({ schema }: { schema?: string }, place: Place) => aimedAt(place, schema);
const fromTarget = ({ schema }: { schema?: string }, place: Place): Place => ({
  ...place,
  own: schemaNamed(place, schema),
});
const exchange = { inputs: usually([], assignments), outputs: usually([], assignments) };

const action = variants<Action>({
  message: object<Of<'message'>>({
    kind: fixed('message'),
    text: required(template, 'message'),
    type: usually('note', word('note', 'warning', 'error')),
    number: usually(firstWorkflowMessage, integer),
  }),
  setFields: object<Of<'setFields'>>({ kind: fixed('setFields'), assignments: required(assignments, 'setFields') }),
  pushFields: object<Of<'pushFields'>>(
    {
      kind: fixed('pushFields'),
      schema: required(text, 'pushFields'),
      qualification: optional(search, 'where'),
      noMatch: usually('create', word('error', 'nothing', 'create')),
      matches: usually('first', word('error', 'first', 'all', 'nothing', 'pick')),
      assignments: required(assignments, 'set'),
    },
    { qualification: onTarget, assignments: onTarget },
  ),
  service: object<Of<'service'>>(
    { kind: fixed('service'), schema: required(text, 'service'), entryIdField: optional(fieldName), ...exchange },
    { inputs: onTarget, outputs: fromTarget },
  ),
  notify: object<Of<'notify'>>({
    kind: fixed('notify'),
    recipients: required(template, 'notify'),
    subject: usually('', template),
    text: usually('', template),
    fields: usually([], fieldChoice),
    mechanism: usually('default', word('notifier', 'email', 'default')),
    mechanismField: optional(fieldName),
    priority: usually(0, integer),
  }),
  runProcess: object<Of<'runProcess'>>({ kind: fixed('runProcess'), command: required(template, 'runProcess') }),
  log: object<Of<'log'>>({ kind: fixed('log'), file: required(text, 'log') }),
  webhook: object<Of<'webhook'>>({
    kind: fixed('webhook'),
    url: required(template, 'webhook'),
    headers: usually([], namedValues(text)),
    fields: usually([], fieldChoice),
    remedyBody: optional(flag),
  }),
  directSql: object<Of<'directSql'>>({ kind: fixed('directSql'), sql: required(template, 'directSql') }),
  goto: object<Of<'goto'>>({ kind: fixed('goto'), order: required(expression, 'goto') }),
  callGuide: object<Of<'callGuide'>>({ kind: fixed('callGuide'), guide: required(text, 'callGuide') }),
  exitGuide: object<Of<'exitGuide'>>({ kind: fixed('exitGuide'), all: required(thisOrAll, 'exitGuide') }),
  gotoLabel: object<Of<'gotoLabel'>>({ kind: fixed('gotoLabel'), label: required(text, 'gotoLabel') }),
  changeField: object<Of<'changeField'>>({
    kind: fixed('changeField'),
    field: required(fieldName, 'changeField'),
    focus: usually(false, flag),
    access: optional(word('readOnly', 'readWrite', 'disabled')),
    hidden: optional(flag),
    label: optional(text),
    menu: optional(text),
    properties,
  }),
  macro: object<Of<'macro'>>({
    kind: fixed('macro'),
    name: required(text, 'macro'),
    text: usually('', text),
    parameters: usually([], namedValues(template)),
  }),
  openWindow: object<Of<'openWindow'>>(
    {
      kind: fixed('openWindow'),
      schema: required(text, 'openWindow'),
      view: optional(text),
      mode: usually('dialog', word('dialog', 'search', 'submit', 'modify', 'display', 'report')),
      qualification: optional(search, 'where'),
      ...exchange,
    },
    { qualification: onTarget, inputs: onTarget, outputs: fromTarget },
  ),
  closeWindow: object<Of<'closeWindow'>>({ kind: fixed('closeWindow'), all: required(thisOrAll, 'closeWindow') }),
  commit: object<Of<'commit'>>({
    kind: required(
      leaf(
        'true',
        z.literal(true),
        () => 'commit' as const,
        () => true,
      ),
      'commit',
    ),
  }),
  unsupported: object<Of<'unsupported'>>({
    kind: fixed('unsupported'),
    description: required(text, 'unsupported'),
    source: usually('', text),
  }),
});

export const actions = titled('actions', 'What is done, in order.', list(action));
