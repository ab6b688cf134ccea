import type { Message, Outcome } from '@redress/model';

/** An ordinary array, with the notes and warnings of the calls that filled it. */
export type Listed<Item> = Item[] & Outcome;

export const listed = <Item>(items: readonly Item[], messages: readonly Message[]): Listed<Item> =>
  Object.defineProperty([...items], 'messages', { value: messages }) as Listed<Item>;

/** Follows page tokens to the end. A message that each page repeats is kept once. */
export async function allPages<Page extends Outcome & { nextPageToken?: string }, Item>(
  fetchPage: (pageToken: string | undefined) => Promise<Page>,
  itemsOf: (page: Page) => readonly Item[],
): Promise<Listed<Item>> {
  const pages: Page[] = [];
  do pages.push(await fetchPage(pages.at(-1)?.nextPageToken));
  while (pages.at(-1)?.nextPageToken);

  const messages = pages.flatMap((page) => page.messages);
  const distinct = new Map(messages.map((message) => [`${message.number} ${message.text}`, message]));
  return listed(pages.flatMap(itemsOf), [...distinct.values()]);
}
