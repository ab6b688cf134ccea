import type { Settings, SettingsCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';

const parts = {
  serverName: map.text,
  timeZone: map.text,
  allowGuests: map.flag,
  submitterMode: map.enumeration(wire.SubmitterMode),
  caseSensitive: map.flag,
  allowUnqualifiedSearches: map.flag,
  maxEntriesPerList: map.defaulting(map.count, 0),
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
