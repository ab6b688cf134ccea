import { character, isKeyword, quote, warning, type Keyword, type Message, type Value } from '@redress/model';

/** They are not text, or follow from the clock. */
const fixed: readonly Keyword[] = ['DEFAULT', 'TIMESTAMP', 'TIME', 'DATE', 'WEEKDAY', 'LASTCOUNT', 'ERRNO'];

/** The keywords to which a caller gives other values than the server would, and a warning for each that is ignored. */
export function givenKeywords(given: Readonly<Record<string, string>>, allowed: boolean) {
  const values = new Map<Keyword, Value>();
  const warnings: Message[] = [];
  for (const [name, text] of Object.entries(given)) {
    if (allowed && isKeyword(name) && !fixed.includes(name)) values.set(name, character(text));
    else warnings.push(warning('keywordIgnored', `The value given for the keyword ${quote(name)} was ignored.`));
  }
  return { values, warnings };
}
