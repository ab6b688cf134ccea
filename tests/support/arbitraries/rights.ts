import { among, answer, flag, name, shape, size, some, text } from './basics.js';

export const roles = some(among('anyone', 'submitter', 'assignee', 'assigneeGroup'));

const access = shape({
  ...{ login: text, use: roles, entries: roles, groupItems: some(text) },
  ...{ administers: flag, canDelete: flag, readLicence: flag, submitterLocked: flag },
  fields: some(shape({ fieldId: size, view: roles, change: roles, create: roles })),
});

export const calls = {
  getSchemaAccess: [shape({ schema: text }, { login: name }), answer({ access })],
};
