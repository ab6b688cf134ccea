import { assertAdministrator } from '@redress/access';
import { checkLocale } from '@redress/language';
import {
  checkedSettings,
  refuseOnError,
  nameFaults,
  type CallContext,
  type Message,
  type Outcome,
  type Settings,
} from '@redress/model';
import { countFixedUsers, type Store } from '@redress/store';
import type { Editor } from '../definitions/editor.js';

export interface SettingsDraft {
  readonly current: () => Settings;
  /** Refuses, and changes nothing, if the settings are faulty. */
  readonly put: (settings: Settings) => void;
  readonly messages: Message[];
}

/** The one way in which callers change settings, whatever they call them. */
export class SettingsEditor {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
    private readonly logFolder: string | undefined,
  ) {}

  async edit<T>(context: CallContext, change: (draft: SettingsDraft) => T): Promise<T & Outcome> {
    assertAdministrator((await this.store.callers.identify(context)).principal, 'change settings');
    const surroundings = { logFolder: this.logFolder, fixedUsers: await this.store.database.work(countFixedUsers) };

    return this.editor.edit(context, {}, ({ draft, warnings }) =>
      change({
        current: () => draft.settings,
        messages: warnings,
        put(settings) {
          const badZone = checkLocale({ zone: settings.timeZone });
          refuseOnError([...nameFaults(settings.serverName, 'the server'), ...(badZone ? [badZone] : [])]);
          draft.putSettings(checkedSettings(draft.settings, settings, surroundings, warnings));
        },
      }),
    );
  }
}
