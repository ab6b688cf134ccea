import {
  checkedSettings,
  collecting,
  fullTextCaseInConf,
  fullTextInfo,
  isSetting,
  quote,
  refuseOnError,
  serverInfo,
  warning,
  withItem,
  type AnyInfoItem,
  type Message,
  type Settings,
  type Surroundings,
} from '@redress/model';
import { configLines, lineFault, placeOf } from './ar-file-lines.js';

export interface ArConf {
  readonly file: string;
  readonly lines: readonly { readonly number: number; readonly item: AnyInfoItem; readonly value: string }[];
  readonly messages: readonly Message[];
}

const keyOf = (label: string) => label.toLowerCase().replace(/[-_]/g, '');

const itemsByLabel = new Map(
  [...serverInfo.items, ...fullTextInfo.items, fullTextCaseInConf].flatMap((item) =>
    item.label === undefined ? [] : [[keyOf(item.label), item] as const],
  ),
);

/** Only a sender can hold a "#" of its own. */
function valueIn(text: string, { name }: AnyInfoItem): string {
  const value = name === 'EMAIL_FROM' ? text : text.replace(/(^|\s)#.*/, '').trim();
  return /^"([^"]*)"$/.exec(value)?.[1] ?? value;
}

/** Reads lines of `Label: value`. What it says of a line never holds the value, which can be a password. */
export function readArConf(content: Uint8Array, file: string): ArConf {
  const messages: Message[] = [];
  const known = configLines(content, file).flatMap(({ number, text }) => {
    const [, label, value = ''] = /^([\w-]+)(?:\s*[:=]\s*|\s+|$)(.*)$/s.exec(text) ?? [];
    const item = itemsByLabel.get(keyOf(label ?? ''));
    if (item) return { number, item, value: valueIn(value, item) };
    const isLabelled = label !== undefined && text.includes(':');
    const reason = isLabelled ? `${quote(label)} is no setting here` : 'It is not of the form "Label: value"';
    messages.push(warning('lineIgnored', `${placeOf(file, number)} ${reason}, and is ignored.`));
    return [];
  });
  return { file, lines: known, messages };
}

/** The settings with all that the file says, or a refusal that lists every faulty line. */
export function applyArConf(
  { file, lines, messages: earlier }: ArConf,
  before: Settings,
  surroundings: Surroundings,
): { settings: Settings; messages: Message[] } {
  const messages = [...earlier];
  const suppressed: string[] = [];
  let settings = before;

  for (const { number, item, value: given } of lines) {
    if (isSetting(item) && given.includes('\uFFFD')) {
      messages.push(lineFault(file, number, 'The value is in an unknown code page. Save the file as UTF-8.'));
      continue;
    }
    const said: Message[] = [];
    const set = (value: string) =>
      collecting(said, () => checkedSettings(settings, withItem(settings, item, value), surroundings, said));
    // Remedy's own tools write a line for each number.
    const value = item.name === 'SUPPRESS_WARN' ? [...suppressed, given].join(' ') : given;
    let next = set(value);

    if (!next && item.name.endsWith('_LOG_FILE') && /[/\\]/.test(value)) {
      const name = value.split(/[/\\]/).at(-1) ?? '';
      said.length = 0;
      next = set(name);
      if (next) said.push(warning('settingWithoutEffect', `The log goes to ${quote(name)} in REDRESS_LOG_DIR.`));
    }
    if (next && item.name === 'SUPPRESS_WARN') suppressed.push(given);
    if (next && isSetting(item) && item.remark)
      said.push(warning('settingWithoutEffect', `${item.name}: ${item.remark}`));
    settings = next ?? settings;

    for (const { type, text } of said) {
      const isFault = type === 'error' && isSetting(item);
      const name = type === 'error' ? 'lineIgnored' : 'settingWithoutEffect';
      messages.push(isFault ? lineFault(file, number, text) : warning(name, `${placeOf(file, number)} ${text}`));
    }
  }
  refuseOnError(messages);
  return { settings, messages };
}
