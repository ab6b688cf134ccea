import { Badge, Tabs } from '@mantine/core';
import { fieldsIn, type Page, type Section } from '@redress/forms';
import type { Field } from '@redress/model';
import { useEffect, useState, type ReactNode } from 'react';
import { counted } from '../../ui/wording.js';
import { usePresentation } from './presentation.js';

interface PagesCellProps {
  readonly field: Field;
  readonly pages: readonly Page[];
  readonly children: (sections: readonly Section[]) => ReactNode;
}

const fieldsOf = ({ field, sections }: Page) => [field, ...fieldsIn({ sections, toolbar: [] })];

/** A page gains the focus when its tab is chosen, and its tab is chosen when it or a field on it is to get the focus. */
export function PagesCell({ field, pages, children }: PagesCellProps) {
  const form = usePresentation();
  const { window, state } = form;
  const [chosen, choose] = useState<number>();
  const wanted = pages.find((page) => fieldsOf(page).includes(state.focus ?? 0));
  if (wanted && wanted.field !== chosen) choose(wanted.field);
  const shown = pages.find((page) => page.field === chosen) ?? pages[0];

  const focused = pages.find((page) => page.field === state.focus)?.field;
  useEffect(() => {
    if (focused === undefined) return;
    window.focusOn(undefined);
    window.noteFocus(focused);
  }, [focused, window]);

  function switchTo(value: string | null) {
    choose(Number(value));
    window.noteFocus(Number(value));
  }

  return (
    <Tabs value={String(shown?.field)} onChange={switchTo} keepMounted={false}>
      <Tabs.List aria-label={form.labelOf(field)}>
        {pages.map((page) => {
          const faults = fieldsOf(page).filter((id) => form.errorsOf(id).length > 0 || state.conflicts.has(id)).length;
          const mark = faults > 0 && (
            <Badge color="red" variant="filled" size="xs" circle role="img" aria-label={counted(faults, 'error')}>
              {faults}
            </Badge>
          );
          return (
            <Tabs.Tab
              key={page.field}
              value={String(page.field)}
              rightSection={mark}
              disabled={form.isDisabled(form.field(page.field))}
            >
              {form.labelOf(form.field(page.field))}
            </Tabs.Tab>
          );
        })}
      </Tabs.List>
      {pages.map((page) => (
        <Tabs.Panel key={page.field} value={String(page.field)} pt="md">
          {page === shown && children(page.sections)}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
