import { missing, notA, unfit, type Mapping } from './mapping.js';

type CamelCase<Name> = Name extends `${infer Head}_${infer Tail}`
  ? `${Lowercase<Head>}${Capitalize<CamelCase<Tail>>}`
  : Lowercase<Name & string>;

/** Pairs each word of the model with a number of a generated enum. The enum's 0 counts as missing. */
export function numbered<Word extends string, Wire extends number>(
  numbers: Record<Word, Wire>,
): Mapping<Word, Wire | 0> {
  const pairs = Object.entries(numbers) as [Word, Wire][];
  const byWord = new Map<unknown, Wire>(pairs);
  const byNumber = new Map<number, Word>(pairs.map(([word, number]) => [number, word]));
  const choices = pairs.map(([word]) => word).join(', ');

  return {
    toWire(given: unknown) {
      const number = byWord.get(given);
      if (number !== undefined) return number;
      throw typeof given === 'string' ? unfit(given, `which is none of ${choices}`) : notA(`one of ${choices}`, given);
    },
    fromWire(given) {
      if (!given) throw missing();
      const word = byNumber.get(given);
      if (word === undefined) throw unfit(given, 'which its enum does not have');
      return word;
    },
  };
}

/** For an enum whose names are the model's words: `ALWAYS_NEW_ID` is `alwaysNewId`. */
export function enumeration<Enum extends Record<string, number>>(
  generated: Enum,
): Mapping<CamelCase<Exclude<keyof Enum, 'UNSPECIFIED'>>, Enum[keyof Enum] | 0> {
  const pairs = Object.entries(generated)
    .filter(([, number]) => number !== 0)
    .map(([name, number]) => [
      name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      number,
    ]);
  return numbered(Object.fromEntries(pairs) as Record<CamelCase<Exclude<keyof Enum, 'UNSPECIFIED'>>, Enum[keyof Enum]>);
}
