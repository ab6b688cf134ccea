import { useSearchParams } from 'wouter';

/** One parameter of the address, as state. Empty means absent. */
export function useQueryPart(name: string): [string, (value: string | undefined) => void] {
  const [query, setQuery] = useSearchParams();
  const set = (value: string | undefined) => {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setQuery(next, { replace: true });
  };
  return [query.get(name) ?? '', set];
}
