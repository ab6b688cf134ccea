import { usePageQuery } from '../parts/page-query.js';

/** One parameter of the address, as state. Empty means absent. */
export function useQueryPart(name: string): [string, (value: string | undefined) => void] {
  const { text, change } = usePageQuery();
  return [text(name), (value) => change({ [name]: value }, { replace: true })];
}
