import { Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePageQuery } from './page-query.js';

interface PageTabsProps {
  /** The first is shown unless the address names another. */
  readonly tabs: readonly { readonly value: string; readonly label: string; readonly content: ReactNode }[];
}

/** A tab that is not shown keeps its state, and fetches nothing. */
export function PageTabs({ tabs }: PageTabsProps) {
  const query = usePageQuery();
  const [first] = tabs;
  const shown = tabs.find(({ value }) => value === query.text('tab')) ?? first;
  return (
    <Tabs value={shown?.value} onChange={(tab) => query.change({ tab: tab === first?.value ? '' : (tab ?? '') })}>
      <Tabs.List mb="md">
        {tabs.map(({ value, label }) => (
          <Tabs.Tab key={value} value={value}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {tabs.map(({ value, content }) => (
        <Tabs.Panel key={value} value={value}>
          {content}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
