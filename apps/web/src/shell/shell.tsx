import { AppShell } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { usePageQuery } from '../ui/page-query.js';
import { CurrentPage } from './current-page.js';
import { Navigation } from './navigation.js';
import classes from './shell.module.css';
import { TopBar } from './top-bar.js';

export function Shell() {
  const [menuOpen, { toggle, close }] = useDisclosure();
  const [path] = useLocation();
  const query = usePageQuery().params;
  const main = useRef<HTMLDivElement>(null);

  useEffect(close, [path, query, close]);
  useEffect(() => {
    scrollTo(0, 0);
  }, [path]);

  return (
    <AppShell
      header={{ height: 52 }}
      navbar={{ width: 236, breakpoint: 'sm', collapsed: { mobile: !menuOpen } }}
      transitionDuration={0}
      classNames={classes}
    >
      <button type="button" className={classes.skip} onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <AppShell.Header className="no-print">
        <TopBar menuOpen={menuOpen} onMenu={toggle} />
      </AppShell.Header>
      <AppShell.Navbar className="no-print" aria-label="Main" data-open={menuOpen || undefined}>
        <Navigation />
      </AppShell.Navbar>
      <AppShell.Main ref={main} tabIndex={-1}>
        <CurrentPage key={path} />
      </AppShell.Main>
    </AppShell>
  );
}
