import { useQuery } from '@tanstack/react-query';
import { useId, type ReactNode } from 'react';
import { Failure, Loading } from '../ui/states.js';
import { Page } from '../ui/page.js';

interface OpeningProps<Parts> {
  readonly title: string;
  readonly trail: readonly { readonly label: string; readonly to: string }[];
  readonly fetch: () => Promise<Parts>;
  /** In place of the usual account of a failure. */
  readonly explain?: (error: unknown) => ReactNode;
  readonly children: (parts: Parts) => ReactNode;
}

/** Fetches what a window starts from, afresh and only once, since an open window keeps its definitions. */
export function Opening<Parts>({ title, trail, fetch, explain, children }: OpeningProps<Parts>) {
  const queryKey = ['window', useId()];
  const { data, error, refetch } = useQuery({ queryKey, queryFn: fetch, staleTime: 'static', gcTime: 0 });
  if (data !== undefined) return children(data);
  if (!error) return <Loading />;
  return (
    <Page title={title} trail={trail}>
      {explain?.(error) ?? <Failure error={error} onRetry={refetch} />}
    </Page>
  );
}
