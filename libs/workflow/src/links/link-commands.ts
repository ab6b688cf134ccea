import { soleOperand } from '../commands/placeholders.js';
import { isDistributed } from '../commands/distributed-commands.js';
import { specialCommandOf, type SpecialCommand } from '../commands/special-commands.js';

const windowCommands = {
  'perform-action-apply': 'apply',
  'perform-action-active-link': 'fire',
  'perform-action-table-refresh': 'refreshTable',
  'perform-action-table-clear': 'clearTable',
  'perform-action-exit-app': 'exit',
  'set-change-flag': 'setChanged',
  'get-change-flag': 'isChanged',
  'perform-action-get-field-label': 'label',
} as const;

export interface UrlCommand {
  readonly kind: 'url';
  /** With its placeholders. */
  readonly url: string;
  readonly target: 'new' | 'current';
}

export interface WindowCommand {
  readonly kind: 'window';
  readonly name: string;
  readonly does: (typeof windowCommands)[keyof typeof windowCommands];
  readonly words: readonly string[];
}

/** A command in an active link, by who carries it out. */
export type LinkCommand =
  | UrlCommand
  | WindowCommand
  | { readonly kind: 'computed'; readonly special: SpecialCommand }
  | { readonly kind: 'unsupported'; readonly name: string }
  /** A program, or a special command that changes entries. */
  | { readonly kind: 'server' };

const isWindowCommand = (key: string): key is keyof typeof windowCommands => Object.hasOwn(windowCommands, key);

const unquoted = (text: string) => /^"(.*)"$/s.exec(text)?.[1] ?? text;

export function linkCommandOf(command: string): LinkCommand {
  const text = command.trim();
  const opening = /^perform-action-open-url\b\s*(?:--target\s+"?(\w+)"?\s+)?(.*)$/is.exec(text);
  const url = unquoted(opening?.[2] ?? text);
  if (opening || /^(https?:\/\/|mailto:)/i.test(url) || soleOperand(url)?.kind === 'field') {
    return { kind: 'url', url, target: opening?.[1]?.toLowerCase() === 'current' ? 'current' : 'new' };
  }

  const [name = '', ...words] = text
    .replace(/^\$PROCESS\$\s*/, '')
    .split(/\s+/)
    .map(unquoted);
  const key = name.toLowerCase();
  if (isWindowCommand(key)) return { kind: 'window', name, does: windowCommands[key], words };

  const special = specialCommandOf(command);
  if (!special || special.kind === 'deleteEntry' || special.kind === 'deleteMatches') return { kind: 'server' };
  return special.kind === 'unsupported' || isDistributed(special.kind)
    ? { kind: 'unsupported', name: special.name }
    : { kind: 'computed', special };
}

/** Whether a command that the window carries out belongs in an assignment, not in a run-process action. */
export const givesValue = (command: LinkCommand): boolean =>
  command.kind === 'computed' ||
  (command.kind === 'window' && (command.does === 'isChanged' || command.does === 'label'));
