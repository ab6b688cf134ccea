import { bindingTypes, eventKinds, eventOutcomes, translationActions } from '@redress/model';
import fc from 'fast-check';
import { among, answer, flag, kind, name, shape, size, some, text, time } from './basics.js';
import { condition, qualification } from './expressions.js';
import { entry } from './values.js';
import { fiveCalls } from './workflow.js';

const labels = some(shape({ name: text, value: text }));
const event = fc.oneof(
  kind('trap', {
    source: text,
    oid: text,
    enterprise: text,
    bindings: some(shape({ oid: text, type: among(...bindingTypes), value: text })),
  }),
  shape(
    {
      kind: among('alert'),
      source: text,
      status: among('firing', 'resolved'),
      labels,
      annotations: labels,
      fingerprint: text,
      url: text,
    },
    { startTime: time },
  ),
);

const action = among(...translationActions);
const outcome = among(...eventOutcomes);
const values = entry.map((it) => it.values);
const templatesBy = (field) => {
  const templates = some(shape({ field, template: text }));
  return { values: templates, repeatValues: templates };
};

const five = fiveCalls(
  'translation',
  {
    enabled: flag,
    order: size,
    event: among(...eventKinds),
    conditions: some(shape({ part: text, patterns: some(text) })),
    action,
    schema: text,
    key: text,
  },
  {
    always: templatesBy(size),
    stored: { countField: size, openQualification: condition },
    written: { ...templatesBy(text), countField: fc.option(text), openQualification: fc.option(qualification) },
    listedBy: { schema: name },
  },
);

const counts = Object.fromEntries(['received', 'waiting', 'overflowed', ...eventOutcomes].map((key) => [key, size]));
const listener = shape(
  { kind: among('snmp', 'alerts'), machine: text, host: text, port: size, startTime: time, accepts: some(text) },
  { engineId: name },
);
const recent = shape(
  { time, source: text, outcome, count: size },
  { event, translation: name, schema: name, entryId: name, reason: name },
);
const match = shape({
  translation: text,
  action,
  schema: text,
  key: text,
  values,
  repeatValues: values,
  adjustments: some(text),
});

export const calls = {
  ...five,
  tryEvent: [
    shape({ event }, { unsaved: five.createTranslation[0].map((it) => it.translation), replaces: name }),
    answer({ parts: labels, passed: some(shape({ translation: text, reason: text })) }, { match }),
  ],
  getEventStatus: [shape({}), answer({ listeners: some(listener), counts: shape(counts) }, { obstacle: name })],
  listRecentEvents: [shape({}, { outcome, limit: size }), answer({ events: some(recent) })],
};
