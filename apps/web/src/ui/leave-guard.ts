import { useEffect } from 'react';
import type { AroundNavHandler } from 'wouter';
import { confirmed } from './dialogs.js';

/** The address of each page that holds unsaved work. */
const unsaved = new Map<symbol, { readonly href: string; readonly part?: string }>();

/**
 * While `dirty`, the user is asked before leaving the page.
 * A change of its query is not leaving, but for one of `part`.
 */
export function useLeaveGuard(dirty: boolean, part?: string): void {
  useEffect(() => {
    if (!dirty) return undefined;
    const key = Symbol();
    unsaved.set(key, { href: location.href, part });
    return () => void unsaved.delete(key);
  }, [dirty, part]);
}

export const hasUnsaved = (): boolean => unsaved.size > 0;

/** For a page that has just saved, and moves on before it is drawn again. */
export const forgetUnsaved = (): void => unsaved.clear();

function pageLeftFor(to: string): string | undefined {
  const next = new URL(to, location.href);
  return [...unsaved.values()].find(({ href, part = '' }) => {
    const { pathname, searchParams } = new URL(href);
    return pathname !== next.pathname || searchParams.get(part) !== next.searchParams.get(part);
  })?.href;
}

async function ifDiscarded(leave: () => void): Promise<void> {
  const text = 'This page has changes that are not saved.';
  if (!(await confirmed({ title: 'Leave without saving?', text, confirm: 'Discard changes', danger: true }))) return;
  forgetUnsaved();
  leave();
}

export const guardedNavigation: AroundNavHandler = (navigate, to, options) => {
  if (pageLeftFor(to)) void ifDiscarded(() => navigate(to, options));
  else navigate(to, options);
};

// The back button cannot be stopped, only undone before the router hears of it.
addEventListener(
  'popstate',
  (event) => {
    const held = pageLeftFor(location.href);
    if (!held) return;
    event.stopImmediatePropagation();
    history.pushState(null, '', held);
    void ifDiscarded(() => history.back());
  },
  { capture: true },
);

addEventListener('beforeunload', (event) => {
  if (hasUnsaved()) event.preventDefault();
});
