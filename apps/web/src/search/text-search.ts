import { useDebouncedValue } from '@mantine/hooks';
import type { SearchText } from '@redress/model';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { callQuery } from '../server/queries.js';

const pauseInTyping = 200;

/** One Latin letter starts too many words to tell anything. One Chinese character can be a word. */
export const isSearchable = (text: string): boolean => /[\p{L}\p{N}]/u.test(text) && !/^\w$/.test(text.trim());

/** The hits for what is being typed. Those of the text before stay until the next ones are there. */
export function useTextSearch({ text: typed, ...rest }: Omit<SearchText, 'prefix'>) {
  const [text] = useDebouncedValue(typed, pauseInTyping);
  const isWanted = isSearchable(typed);
  const query = useQuery({
    ...callQuery('searchText', { ...rest, text, prefix: true }),
    enabled: isWanted && text === typed,
    placeholderData: keepPreviousData,
  });
  const error = isWanted ? query.error : null;
  return {
    data: isWanted && !error ? query.data : undefined,
    error,
    refetch: query.refetch,
    isBehind: isWanted && (text !== typed || query.isPlaceholderData || query.isPending),
  };
}
