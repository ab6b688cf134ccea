import { useHotkeys } from '@mantine/hooks';
import type { Icon } from '@tabler/icons-react';
import { useEffect, useRef, type RefObject } from 'react';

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

/** Puts commands in the palette, and binds their keys, for as long as the component is shown. */
export function useCommands(given: readonly (Command | false | undefined)[]): void {
  const commands = given.filter((command) => typeof command === 'object');
  const latest = useRef(commands);
  useEffect(() => {
    latest.current = commands;
  });
  useEffect(() => {
    offered.add(latest);
    return () => void offered.delete(latest);
  }, []);

  const bindings = (withModifier: boolean) =>
    commands.flatMap(({ keys, run }): [string, () => unknown][] =>
      keys && /^(mod|alt)\+/.test(keys) === withModifier ? [[keys, () => isDialogOpen() || run()]] : [],
    );
  useHotkeys(bindings(false));
  useHotkeys(bindings(true), [], true);
}
