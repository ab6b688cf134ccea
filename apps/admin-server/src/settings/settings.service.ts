import { services } from '@redress/api';
import type { SettingsCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { SettingsEditor } from './settings-editor.js';

@Serves(services.SettingsService)
export class SettingsService implements SettingsCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: SettingsEditor,
  ) {}

  getSettings: SettingsCalls['getSettings'] = async (context) => ({
    settings: (await this.store.callers.identify(context)).catalog.settings,
    messages: [],
  });

  setSettings: SettingsCalls['setSettings'] = (context, { changes }) =>
    this.editor.edit(context, ({ current, put }) => {
      const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
      put({ ...current(), ...Object.fromEntries(given) });
      return { settings: current() };
    });
}
