import type { Seats } from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, loadLayout, withClient, type AccessOptions } from '../client-command.js';
import { count } from '../input/option-values.js';
import { counted } from '../output/wording.js';
import { noEffect } from './no-effect.js';
import { withOneDash } from './one-dash-flags.js';

interface LicenseOptions extends AccessOptions {
  readonly fixed?: number;
  readonly floating?: number;
  readonly timeout?: number;
  readonly fullText?: boolean;
  readonly display?: string;
}

const seatsRow = (kind: string, { seats, used }: Seats) => [kind, seats === 0 ? 'unlimited' : `${seats}`, `${used}`];

const changesIn = ({ fullText, fixed, floating, timeout }: LicenseOptions) =>
  fullText
    ? { fullTextFixedLicences: fixed, fullTextFloatingLicences: floating, fullTextTimeoutHours: timeout }
    : { fixedLicences: fixed, floatingLicences: floating, floatingTimeoutHours: timeout };

const license = (options: LicenseOptions) =>
  withClient(options, async (client) => {
    const changes = changesIn(options);
    const changed = Object.values(changes).some((it) => it !== undefined)
      ? await client.settings.set(changes)
      : undefined;
    const licences = await client.server.licences();
    const { fixed, floating, floatingTimeoutHours, holders } = options.fullText ? licences.fullText : licences;
    const ignored = options.display === undefined ? [] : [noEffect('-display', 'this command opens no window')];

    return {
      data: { ...licences, messages: [...ignored, ...(changed?.messages ?? []), ...licences.messages] },
      async lines() {
        const { table, timeText } = await loadLayout();
        const holding = holders.map(({ login, lastAccessTime }) => [login, timeText(lastAccessTime)]);
        return [
          ...table(['Licence', 'Seats', 'Used'], [seatsRow('Fixed', fixed), seatsRow('Floating', floating)]),
          `A floating seat is free again after ${counted(floatingTimeoutHours, 'hour')} without use.`,
          ...(holding.length > 0 ? ['', ...table(['Floating seat', 'Last used'], holding)] : []),
        ];
      },
    };
  });

export function addLicenseCommand(program: Command): void {
  const command = clientCommand(program, 'license')
    .description('show or set the numbers of licence seats')
    .option('--fixed <seats>', '0 means unlimited', count)
    .option('--floating <seats>', '0 means unlimited', count)
    .option('--timeout <hours>', 'how long an unused floating seat is held', count)
    .option('--full-text', 'the seats for full-text searches, not those for writing')
    .addOption(new Option('--display <screen>').hideHelp())
    .action(license);
  withOneDash(command, ['display']);
}
