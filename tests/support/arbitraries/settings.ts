import { among, answer, flag, shape, size, text } from './basics.js';

const settings = {
  ...{ serverName: text, timeZone: text, allowGuests: flag, submitterMode: among('changeable', 'locked') },
  ...{ caseSensitive: flag, allowUnqualifiedSearches: flag, maxEntriesPerList: size },
};

export const calls = {
  getSettings: [shape({}), answer({ settings: shape(settings) })],
  setSettings: [shape({ changes: shape({}, settings) }), answer({ settings: shape(settings) })],
};
