import { useSearchParams } from 'wouter';

/** One part of the URL's query, and a way to set it. Empty takes it out. */
export function useQueryPart(name: string, options = { replace: true }): [string, (value: string) => void] {
  const [query, setQuery] = useSearchParams();
  const set = (value: string) => {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setQuery(next, options);
  };
  return [query.get(name) ?? '', set];
}
