import { useHotkeys } from '@mantine/hooks';
import type { Icon } from '@tabler/icons-react';
import { useEffect, useLayoutEffect, useRef, type RefObject } from 'react';
import { flushSync } from 'react-dom';

export interface Command {
  readonly label: string;
  readonly icon?: Icon;
  /** Such as `mod+S` or `N`. A key without `mod` or `alt` does nothing while the user is typing. */
  readonly keys?: string;
  readonly run: () => unknown;
}

const offered = new Set<RefObject<readonly Command[]>>();

/** What the page that is shown can do. */
export const pageCommands = (): Command[] => [...offered].flatMap(({ current }) => current);

export const isDialogOpen = (): boolean => document.querySelector('[role=dialog][aria-modal=true]') !== null;

/** An input with `data-commits-on-blur` gives up what is typed in it first, so that `mod+S` saves that too. */
function afterTyping(run: () => unknown): void {
  const input = document.activeElement;
  if (input instanceof HTMLElement && input.matches('[data-commits-on-blur]')) {
    flushSync(() => input.blur());
    input.focus();
  }
  run();
}

/** Puts commands in the palette, and binds their keys, for as long as the component is shown. */
export function useCommands(given: readonly (Command | false | undefined)[]): void {
  const commands = given.filter((command) => typeof command === 'object');
  const latest = useRef(commands);
  useLayoutEffect(() => {
    latest.current = commands;
  });
  useEffect(() => {
    offered.add(latest);
    return () => void offered.delete(latest);
  }, []);

  const press = (keys: string) => () => {
    if (!isDialogOpen()) afterTyping(() => latest.current.find((command) => command.keys === keys)?.run());
  };
  const bindings = (withModifier: boolean) =>
    commands.flatMap(({ keys }): [string, () => unknown][] =>
      keys && /^(mod|alt)\+/.test(keys) === withModifier ? [[keys, press(keys)]] : [],
    );
  useHotkeys(bindings(false));
  useHotkeys(bindings(true), [], true);
}
