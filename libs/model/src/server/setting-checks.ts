import { fullTextLanguages } from '../definitions/full-text.js';
import type { Settings } from '../definitions/settings.js';
import type { FixedUsers } from '../licences.js';
import { firstWorkflowMessage } from '../message-numbers.js';
import { error, refuseOnError, warning, type Message } from '../messages.js';
import { excerpt, quote } from '../text.js';
import { debugBits, logFileSettings } from './debug-logs.js';

/** What the checks need to know of the install. */
export interface Surroundings {
  readonly logFolder: string | undefined;
  readonly fixedUsers: FixedUsers;
}

const allBits = Object.values(debugBits).reduce<number>((sum, bit) => sum + bit, 0);
const longestTimeout = 24 * 365;
const mostItems = firstWorkflowMessage;

const between = (number: number, least: number, most: number) => number >= least && number <= most;
const isLine = (text: string) => text.length <= 255 && !/\p{Cc}/u.test(text);
const isInFolder = (path: string) =>
  isLine(path) && !/\\|^[a-z]:/i.test(path) && path.split('/').every((part) => !/^\.{0,2}$/.test(part));

type Rule = readonly [key: keyof Settings, holds: boolean, expected: string];

const rulesFor = (it: Settings, { fixedUsers }: Surroundings): Rule[] => [
  ['setProcessSeconds', it.setProcessSeconds <= 20, "from 1 to 20, or 0 for the operator's limit"],
  ['mailFrom', isLine(it.mailFrom), 'one line of at most 255 characters'],
  ['debugMode', (it.debugMode & ~allBits) === 0, `a sum of some of ${Object.values(debugBits).join(', ')}`],
  ['suppressedWarnings', it.suppressedWarnings.length <= mostItems, `at most ${mostItems} numbers`],
  [
    'fixedLicences',
    it.fixedLicences === 0 || it.fixedLicences >= fixedUsers.write,
    `0 for no limit, or enough for the ${fixedUsers.write} users who have a fixed licence`,
  ],
  [
    'fullTextFixedLicences',
    it.fullTextFixedLicences === 0 || it.fullTextFixedLicences >= fixedUsers.fullText,
    `0 for no limit, or enough for the ${fixedUsers.fullText} users who have a fixed full-text licence`,
  ],
  ['fullTextLanguage', fullTextLanguages.includes(it.fullTextLanguage), `one of ${fullTextLanguages.join(', ')}`],
  [
    'fullTextStopWords',
    it.fullTextStopWords.length <= mostItems && it.fullTextStopWords.every(isLine),
    `at most ${mostItems} words of at most 255 characters`,
  ],
  [
    'distributedSocket',
    [0, 390_600].includes(it.distributedSocket) || between(it.distributedSocket, 390_680, 390_694),
    '390600, or from 390680 to 390694',
  ],
  ...(['floatingTimeoutHours', 'fullTextTimeoutHours'] as const).map((key): Rule => [
    key,
    between(it[key], 1, longestTimeout),
    `from 1 to ${longestTimeout}`,
  ]),
  ...Object.values(logFileSettings).map((key): Rule => [
    key,
    isInFolder(it[key]),
    'a file in the folder that the operator names in REDRESS_LOG_DIR',
  ]),
];

/** Log files are stored relative to the folder, which can then differ between machines. */
function withRelativeLogFiles(settings: Settings, folder: string | undefined): Settings {
  const start = folder?.replace(/\/*$/, '/');
  if (start === undefined) return settings;
  const absolute = Object.values(logFileSettings).filter((key) => settings[key].startsWith(start));
  return { ...settings, ...Object.fromEntries(absolute.map((key) => [key, settings[key].slice(start.length)])) };
}

/** Checks the settings that differ from `before`, and returns them as they are to be stored. */
export function checkedSettings(
  before: Settings,
  proposed: Settings,
  surroundings: Surroundings,
  warnings: Message[],
): Settings {
  const settings = withRelativeLogFiles(proposed, surroundings.logFolder);
  refuseOnError(
    rulesFor(settings, surroundings)
      .filter(([key, holds]) => !holds && settings[key] !== before[key])
      .map(([key, , expected]) => {
        const value = String(settings[key]);
        const text = `The setting ${key} must be ${expected}, not ${quote(value)}.`;
        return error('badSetting', text, { field: key, value: excerpt(value) });
      }),
  );
  const switchedOn = settings.debugMode & ~before.debugMode;
  if (switchedOn !== 0 && surroundings.logFolder === undefined) {
    warnings.push(warning('settingWithoutEffect', 'No log is written until the operator sets REDRESS_LOG_DIR.'));
  }
  return settings;
}
