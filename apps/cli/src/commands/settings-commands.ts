import { defaultSettings, quote, refusal, type Outcome, type Settings } from '@redress/model';
import type { Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  withInput,
  type AccessOptions,
  type Result,
} from './client-command.js';
import { assignmentsIn } from './input/assignments.js';
import { isCount } from './input/option-values.js';
import { safeLine } from './output/safe-text.js';

const settingNames = Object.keys(defaultSettings) as (keyof Settings)[];

/** `allow-guests` and `allow_guests` are also `allowGuests`. */
function settingNamed(given: string): keyof Settings {
  const name = settingNames.find((known) => known.toLowerCase() === given.replace(/[-_]/g, '').toLowerCase());
  if (name) return name;
  throw refusal('badRequest', `There is no setting ${quote(given)}. There are ${settingNames.join(', ')}.`);
}

function settingValue(name: keyof Settings, text: string): unknown {
  const unfit = (expected: string) =>
    refusal('badRequest', `The setting ${name} must be ${expected}, not ${quote(text)}.`);
  switch (typeof defaultSettings[name]) {
    case 'boolean':
      if (/^(true|yes|on|1)$/i.test(text)) return true;
      if (/^(false|no|off|0)$/i.test(text)) return false;
      throw unfit('true or false');
    case 'number':
      if (isCount(text)) return Number(text);
      throw unfit('a whole number from 0 up');
    case 'object': {
      const words = text.split(/[\s,]+/).filter(Boolean);
      if (name !== 'suppressedWarnings') return words;
      if (words.every(isCount)) return words.map(Number);
      throw unfit('message numbers');
    }
    default:
      return text;
  }
}

const resultOf = ({ messages, ...all }: Settings & Outcome, names: readonly (keyof Settings)[]): Result => ({
  data: { settings: Object.fromEntries(names.map((name) => [name, all[name]])), messages },
  lines: async () => (await loadLayout()).details(names.map((name) => [name, String(all[name])])),
});

const get = (given: string | undefined, options: AccessOptions) =>
  withInput(options, () => {
    const name = given === undefined ? undefined : settingNamed(given);
    return async (client) => {
      const settings = await client.settings.get();
      if (!name) return resultOf(settings, settingNames);
      return { ...resultOf(settings, [name]), lines: () => [safeLine(String(settings[name]))] };
    };
  });

const set = (args: string[], options: AccessOptions) =>
  withInput(options, () => {
    const changes = [...assignmentsIn(args)].map(([given, text]) => {
      const name = settingNamed(given);
      return [name, settingValue(name, text)] as const;
    });
    const names = changes.map(([name]) => name);
    return async (client) => resultOf(await client.settings.set(Object.fromEntries(changes)), names);
  });

export function addSettingsCommands(program: Command): void {
  const settings = commandGroup(program, 'settings').description("show and change the install's settings");
  clientCommand(settings, 'get [name]').description('show all settings, or print one').action(get);
  clientCommand(settings, 'set <NAME=VALUE...>')
    .description('change settings')
    .addHelpText('after', `\nSettings:\n  ${settingNames.join('\n  ')}`)
    .action(set);
}
