import { among, answer, flag, name, shape, size, some, text, time } from './basics.js';

const index = shape(
  {
    ...{ schema: text, field: text, fieldId: size, state: among('building', 'reindexing', 'ready', 'off') },
    ...{ entriesDone: size, entriesTotal: size, bytes: size, entriesWithCutWords: size },
  },
  { builtTime: time, failure: name },
);

export const calls = {
  getFullTextStatus: [
    shape({}),
    answer({ enabled: flag, language: text, backlog: size, backlogSeconds: size, parked: size, indexes: some(index) }),
  ],
  reindexFullText: [shape({}, { schema: name, field: text }), answer({ count: size })],
};
