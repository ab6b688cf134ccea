import { compileText, type Scope } from '@redress/language';
import { quote, refusal, type DistributedWork } from '@redress/model';
import type { Step } from '../step.js';
import type { Word } from './command-line.js';
import type { SpecialCommand } from './special-commands.js';

type Operation = DistributedWork['operation'];

/** Remedy's `-p` names a pool. It is accepted and has no effect, since each peer has its own lane. */
const options: Record<Operation, readonly string[]> = {
  transfer: ['-m', '-s', '-f', '-p'],
  return: ['-p'],
  delete: ['-e', '-s', '-f', '-p'],
};

export const isDistributed = (kind: SpecialCommand['kind']): kind is Operation => Object.hasOwn(options, kind);

/** The words after each `-m`. */
export const mappingWordsIn = (words: readonly Word[]): Word[] =>
  words.filter((_, at) => at % 2 === 1 && words[at - 1]?.text === '-m');

/** The text of each option's value. Refuses what the command does not take. */
export function distributedOptions(operation: Operation, { name, words }: SpecialCommand): Map<string, string> {
  const given = new Map<string, string>();
  const refuse = (fault: string) => refusal('badDefinition', `The command ${quote(name)} ${fault}.`);
  for (let at = 0; at < words.length; at += 2) {
    const [option, value] = [words[at]?.text ?? '', words[at + 1]?.text];
    if (!options[operation].includes(option))
      throw refuse(`takes ${options[operation].join(', ')}, not ${quote(option)}`);
    if (value === undefined) throw refuse(`needs a value after ${option}`);
    if (given.has(option)) throw refuse(`has ${option} twice`);
    given.set(option, value);
  }
  return given;
}

export function compileDistributed(operation: Operation, command: SpecialCommand, scope: Scope): Step {
  const given = distributedOptions(operation, command);
  const fills = ['-m', '-s', '-f', '-e'].map((option) => compileText(given.get(option) ?? ''));
  return (context) => {
    context.afterCommit(() => {
      const [mapping, peer, toSchema, toEntryId] = fills.map((fill) => fill(context.environment, scope) || undefined);
      return { kind: 'distributed', operation, mapping, peer, toSchema, toEntryId };
    });
    return undefined;
  };
}
