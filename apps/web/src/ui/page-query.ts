import { useMemo } from 'react';
import { useLocation } from 'wouter';
import { useSearch } from 'wouter/use-browser-location';

/** What is unset or empty leaves the address. A list repeats its name. */
type Changes = Readonly<Record<string, string | number | readonly string[] | undefined>>;

/** The query of the page's address. The router's own hook decodes it twice, which spoils names with a percent sign. */
export function usePageQuery() {
  const search = useSearch();
  const params = useMemo(() => new URLSearchParams(search), [search]);
  const [, navigate] = useLocation();

  function change(changes: Changes, options?: { replace: boolean }): void {
    const next = new URLSearchParams(location.search);
    for (const [name, value = ''] of Object.entries(changes)) {
      if (value === '' || typeof value === 'object') next.delete(name);
      else next.set(name, String(value));
      if (typeof value === 'object') for (const each of value) next.append(name, each);
    }
    navigate(location.pathname + (next.size > 0 ? `?${next.toString()}` : ''), options);
  }

  const text = (name: string) => params.get(name) ?? '';
  const number = (name: string) => (/^-?\d{1,10}$/.test(text(name)) ? Number(text(name)) : undefined);
  return { params, text, number, change };
}

/** One parameter of the address, as state. Empty means absent. */
export function useQueryPart(name: string): [string, (value: string | undefined) => void] {
  const { text, change } = usePageQuery();
  return [text(name), (value) => change({ [name]: value }, { replace: true })];
}
