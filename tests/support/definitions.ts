// Short ways to write definitions in tests.

export const groups = {
  public: 0,
  administrator: 1,
  customize: 2,
  submitter: 3,
  assignee: 4,
  sub: 5,
  assigneeGroup: 7,
};

export const view = (...ids) => ids.map((group) => ({ group, access: 'view' }));
export const change = (...ids) => ids.map((group) => ({ group, access: 'change' }));
export const usableBy = (...ids) => ids.map((group) => ({ group, hidden: false }));

export const field = (name, kind, { type, ...rest } = {}) => ({ name, type: { kind, ...type }, ...rest });
export const text = (name, rest = {}) => field(name, 'character', rest);
export const choices = (...labels) => ({ choices: labels.map((label, value) => ({ value, label })) });
export const preset = (value) => ({ kind: 'value', value: { type: 'character', value } });
export const keyword = (name) => ({ kind: 'keyword', keyword: name });

const assignments = (values) => Object.entries(values).map(([name, value]) => ({ field: name, value }));
export const setFields = (values) => ({ kind: 'setFields', assignments: assignments(values) });
export const message = (type, content, number = 10001) => ({ kind: 'message', type, number, text: content });
export const push = (schema, values, rest = {}) => ({
  kind: 'pushFields',
  schema,
  noMatch: 'create',
  matches: 'first',
  assignments: assignments(values),
  ...rest,
});

let count = 0;

/** A schema of the test's own, whose Short Description is optional. */
export async function newSchema(admin, fields = [], rest = {}) {
  const name = `Schema ${++count}`;
  const all = fields.some(({ id }) => id === 8) ? fields : [{ id: 8, option: 'optional' }, ...fields];
  await admin.schemas.create({ name, fields: all, ...rest }, { allowReservedIds: true });
  return name;
}

export const newFilter = (admin, schema, operations, actions, rest = {}) =>
  admin.filters.create({ name: `Filter ${++count}`, schemas: [schema].flat(), operations, actions, ...rest });

export const service = (schema, inputs, outputs, rest = {}) => ({
  kind: 'service',
  schema,
  inputs: assignments(inputs),
  outputs: assignments(outputs),
  ...rest,
});
export const run = (command) => ({ kind: 'runProcess', command });
export const notify = (recipients, content, rest = {}) => ({
  kind: 'notify',
  recipients,
  mechanism: 'notifier',
  priority: 0,
  subject: '',
  text: content,
  fields: [],
  ...rest,
});
