import { among, answer, flag, shape, size, some, text } from './basics.js';

const settings = {
  ...{ serverName: text, timeZone: text, allowGuests: flag, submitterMode: among('changeable', 'locked') },
  ...{ caseSensitive: flag, allowUnqualifiedSearches: flag, maxEntriesPerList: size },
  ...{ setProcessSeconds: size, mailFrom: text, suppressedWarnings: some(size), debugMode: size },
  ...{ saveLogin: among('userChoice', 'always', 'never'), sqlLogFile: text, filterLogFile: text, userLogFile: text },
  ...{ escalationLogFile: text, apiLogFile: text, distributedLogFile: text, distributedSocket: size },
  ...{ fixedLicences: size, floatingLicences: size, floatingTimeoutHours: size, fullTextTimeoutHours: size },
  ...{ fullTextFixedLicences: size, fullTextFloatingLicences: size, fullTextStopWords: some(text) },
  fullTextCaseSensitive: flag,
  fullTextEnabled: flag,
  fullTextLanguage: text,
  fullTextMatch: among('forceBoth', 'forceTrailing', 'ignoreLeading', 'remove', 'unchanged'),
};

export const calls = {
  getSettings: [shape({}), answer({ settings: shape(settings) })],
  setSettings: [shape({ changes: shape({}, settings) }), answer({ settings: shape(settings) })],
};
