import type { Settings, SettingsCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';

const count = map.defaulting(map.count, 0);

const parts = {
  serverName: map.text,
  timeZone: map.text,
  allowGuests: map.flag,
  submitterMode: map.enumeration(wire.SubmitterMode),
  caseSensitive: map.flag,
  allowUnqualifiedSearches: map.flag,
  maxEntriesPerList: count,
  setProcessSeconds: count,
  mailFrom: map.text,
  suppressedWarnings: map.list(map.count),
  saveLogin: map.enumeration(wire.SaveLogin),
  debugMode: count,
  sqlLogFile: map.text,
  filterLogFile: map.text,
  userLogFile: map.text,
  escalationLogFile: map.text,
  apiLogFile: map.text,
  fixedLicences: count,
  floatingLicences: count,
  floatingTimeoutHours: count,
  fullTextEnabled: map.flag,
  fullTextLanguage: map.text,
  fullTextFixedLicences: count,
  fullTextFloatingLicences: count,
  fullTextTimeoutHours: count,
  fullTextStopWords: map.list(map.text),
  fullTextCaseSensitive: map.flag,
  fullTextMatch: map.enumeration(wire.FullTextMatch),
  distributedLogFile: map.text,
  distributedSocket: count,
};

const changes = map.draft<Partial<Settings>, wire.Settings>(wire.Settings, parts);
const answer = { settings: map.message<Settings, wire.Settings>(parts), messages };

export const settingsService = service<SettingsCalls, wire.SettingsServiceDefinition>(
  wire.SettingsServiceDefinition,
  'admin-server',
  {
    getSettings: { request: map.message({}), response: map.message(answer) },
    setSettings: { request: map.update({}, changes), response: map.message(answer) },
  },
);
