import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { checkLocale } from '@redress/language';
import { refuseOnError, type SettingsCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { nameFaults } from '../definitions/names.js';

@Serves(services.SettingsService)
export class SettingsService implements SettingsCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
  ) {}

  getSettings: SettingsCalls['getSettings'] = async (context) => ({
    settings: (await this.store.callers.identify(context)).catalog.settings,
    messages: [],
  });

  setSettings: SettingsCalls['setSettings'] = (context, { changes }) =>
    this.editor.edit(context, {}, ({ draft, principal }) => {
      assertAdministrator(principal, 'change settings');
      const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
      const settings = { ...draft.settings, ...Object.fromEntries(given) };
      const badZone = checkLocale({ zone: settings.timeZone });
      refuseOnError([...nameFaults(settings.serverName, 'the server'), ...(badZone ? [badZone] : [])]);

      draft.putSettings(settings);
      return { settings };
    });
}
