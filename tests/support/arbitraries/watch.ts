import { among, answer, name, on, shape, some, text, time } from './basics.js';
import { qualification } from './expressions.js';
import { entry, projection } from './values.js';

const event = shape({
  kind: among('created', 'changed', 'entered', 'left', 'deleted'),
  entry,
  changedFields: some(text),
  user: text,
  time,
});

export const calls = {
  watchEntries: [
    shape({ schema: text, projection }, { qualification, plainLike: on, cursor: name }),
    answer({ events: some(event), cursor: text }),
  ],
};
