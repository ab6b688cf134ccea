import { Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { numberText } from './wording.js';

interface InPortionsProps<Item> {
  readonly items: readonly Item[];
  readonly size?: number;
  readonly children: (shown: readonly Item[]) => ReactNode;
}

/** Draws the start of a long list, and more of it on request. */
export function InPortions<Item>({ items, size = 100, children }: InPortionsProps<Item>) {
  const [count, setCount] = useState(size);
  return (
    <>
      {children(items.slice(0, count))}
      {items.length > count && (
        <div>
          <Button variant="subtle" size="compact-sm" onClick={() => setCount(count * 3)}>
            Show more ({numberText(items.length - count)} left)
          </Button>
        </div>
      )}
    </>
  );
}
