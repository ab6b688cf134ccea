import { wordsOf, type Word } from './command-line.js';
import { isDistributed, mappingWordsIn } from './distributed-commands.js';

const kinds = {
  'application-delete-entry': 'deleteEntry',
  'application-query-delete-entry': 'deleteMatches',
  'application-generate-guid': 'guid',
  'application-bus-time-add': 'addTime',
  'application-bus-time2-add': 'addTime',
  'application-bus-time-subtract': 'subtractTime',
  'application-bus-time2-subtract': 'subtractTime',
  'application-bus-time-diff': 'timeBetween',
  'application-bus-time2-diff': 'timeBetween',
  'distributed-transfer': 'transfer',
  'distributed-return': 'return',
  'distributed-delete': 'delete',
} as const;

/** A command that the server carries out itself. */
export interface SpecialCommand {
  readonly name: string;
  readonly kind: (typeof kinds)[keyof typeof kinds] | 'unsupported';
  readonly words: readonly Word[];
  /** For `deleteMatches`, the qualification. */
  readonly rest: string;
  /** Those of its words that name a definition. */
  readonly names: readonly { readonly kind: 'schema' | 'calendar' | 'mapping'; readonly word: Word }[];
}

const isKnown = (name: string): name is keyof typeof kinds => Object.hasOwn(kinds, name);

export function specialCommandOf(command: string): SpecialCommand | undefined {
  const name = wordsOf(command, 1)[0]?.text ?? '';
  const key = name.toLowerCase();
  if (!isKnown(key)) {
    const isRemedys = /^(application|perform-action|distributed)-/.test(key);
    return isRemedys ? { name, kind: 'unsupported', words: [], rest: '', names: [] } : undefined;
  }

  const kind = kinds[key];
  const words = wordsOf(command, kind === 'deleteMatches' ? 2 : Infinity).slice(1);
  const rest = command.slice(words.at(-1)?.end ?? command.length).trim();
  if (isDistributed(kind)) {
    return { name, kind, words, rest, names: mappingWordsIn(words).map((word) => ({ kind: 'mapping', word })) };
  }
  const names =
    kind === 'deleteEntry' || kind === 'deleteMatches'
      ? words.slice(0, 1).map((word) => ({ kind: 'schema', word }) as const)
      : words.slice(kind === 'timeBetween' ? 2 : 3).map((word) => ({ kind: 'calendar', word }) as const);
  return { name, kind, words, rest, names };
}
