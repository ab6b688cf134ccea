import { Button, Group, Pagination, Text } from '@mantine/core';
import { useState } from 'react';
import { numberText } from './wording.js';

export const usualPageSize = 50;

interface PagerProps {
  /** From 1. */
  readonly page: number;
  readonly total: number;
  readonly size?: number;
  readonly onChange: (page: number) => void;
}

/** Nothing while all fits on the first page. */
export function Pager({ page, total, size = usualPageSize, onChange }: PagerProps) {
  if (total <= size && page === 1) return null;
  const [first, last] = [(page - 1) * size + 1, Math.min(total, page * size)];
  return (
    <Group justify="space-between" gap="xs">
      <Text c="dimmed" size="xs">
        {first <= last && `${numberText(first)}–${numberText(last)} of ${numberText(total)}`}
      </Text>
      <Pagination
        size="sm"
        total={Math.max(1, Math.ceil(total / size))}
        value={page}
        onChange={onChange}
        getControlProps={(control) => ({ 'aria-label': `Go to the ${control} page` })}
      />
    </Group>
  );
}

/** One page of a list that is in memory. Another `filter` starts from the first page again. */
export function usePageOf<Item>(items: readonly Item[], filter = '', size = usualPageSize) {
  const [at, setAt] = useState({ filter, page: 1 });
  const page = at.filter === filter ? Math.min(at.page, Math.max(1, Math.ceil(items.length / size))) : 1;
  return {
    shown: items.slice((page - 1) * size, page * size),
    pager: <Pager page={page} size={size} total={items.length} onChange={(to) => setAt({ filter, page: to })} />,
  };
}

interface TokenPagerProps {
  /** Those that led to this page, one for each page that was turned. */
  readonly tokens: readonly string[];
  readonly next: string | undefined;
  readonly onChange: (tokens: readonly string[]) => void;
}

export const TokenPager = ({ tokens, next, onChange }: TokenPagerProps) =>
  (tokens.length > 0 || next) && (
    <Group justify="flex-end" gap="xs">
      <Text c="dimmed" size="xs">
        Page {tokens.length + 1}
      </Text>
      <Button variant="default" size="xs" disabled={tokens.length === 0} onClick={() => onChange(tokens.slice(0, -1))}>
        Previous
      </Button>
      <Button variant="default" size="xs" disabled={!next} onClick={() => next && onChange([...tokens, next])}>
        Next
      </Button>
    </Group>
  );

/** For a list that the server gives by page tokens. Another `filter` starts from the first page again. */
export function usePageTokens(filter = '') {
  const [at, setAt] = useState<{ filter: string; tokens: readonly string[] }>({ filter, tokens: [] });
  const tokens = at.filter === filter ? at.tokens : [];
  const go = (to: readonly string[]) => setAt({ filter, tokens: to });
  return {
    pageToken: tokens.at(-1),
    pagerTo: (next: string | undefined) => <TokenPager tokens={tokens} next={next} onChange={go} />,
  };
}
