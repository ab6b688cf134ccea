import fc from 'fast-check';
import { among, flag, int, kind, messageType, on, shape, some, text } from './basics.js';
import { properties } from './definitions.js';

const pairs = some(shape({ name: text, value: text }));

/** Given the qualifications, expressions and fields of stored workflow, or those of a draft. */
export function actionsIn(test, assigned, field) {
  const assignments = some(shape({ field, value: assigned }));
  const exchange = { schema: text, inputs: assignments, outputs: assignments };
  const fields = fc.oneof(among('all', 'changed'), some(field));
  const noMatch = among('error', 'nothing', 'create');
  const matches = among('error', 'first', 'all', 'nothing', 'pick');
  const mechanism = among('notifier', 'email', 'default');
  const access = among('readOnly', 'readWrite', 'disabled');
  const mode = among('dialog', 'search', 'submit', 'modify', 'display', 'report');
  return some(
    fc.oneof(
      kind('message', { type: messageType, number: int, text }),
      kind('setFields', { assignments }),
      kind('pushFields', { schema: text, noMatch, matches, assignments }, { qualification: test }),
      kind('service', exchange, { entryIdField: field }),
      kind(
        'notify',
        { recipients: text, mechanism, priority: int, subject: text, text, fields },
        { mechanismField: field },
      ),
      kind('runProcess', { command: text }),
      kind('log', { file: text }),
      kind('webhook', { url: text, headers: pairs, fields }, { remedyBody: on }),
      kind('directSql', { sql: text }),
      kind('goto', { order: assigned }),
      kind('callGuide', { guide: text }),
      kind('exitGuide', { all: flag }),
      kind('gotoLabel', { label: text }),
      kind('changeField', { field, focus: flag, properties }, { access, hidden: flag, label: text, menu: text }),
      kind('macro', { name: text, text, parameters: pairs }),
      kind('openWindow', { ...exchange, mode }, { view: text, qualification: test }),
      kind('closeWindow', { all: flag }),
      kind('commit'),
      kind('unsupported', { description: text, source: text }),
    ),
  );
}
