import { useHotkeys } from '@mantine/hooks';
import { useCallback, useState } from 'react';

interface Steps<State> {
  readonly past: readonly State[];
  readonly present: State;
  readonly future: readonly State[];
  readonly topic?: string;
}

/** Changes that follow each other with the same `topic`, such as the letters of one name, are undone together. */
export type Change<State> = (change: (state: State) => State, topic?: string) => void;

export interface Undoable<State> {
  readonly state: State;
  readonly change: Change<State>;
  /** Starts again, with nothing to undo. */
  readonly reset: (state: State) => void;
  /** Unset while there is nothing to undo. */
  readonly undo?: () => void;
  readonly redo?: () => void;
}

const mostSteps = 200;

/** Binds the usual keys too, except in an input, which has its own undo. */
export function useUndoable<State>(initial: () => State): Undoable<State> {
  const [steps, setSteps] = useState<Steps<State>>(() => ({ past: [], present: initial(), future: [] }));

  const change = useCallback<Change<State>>((apply, topic) => {
    setSteps((was) => {
      const present = apply(was.present);
      if (present === was.present) return was;
      const continues = topic !== undefined && topic === was.topic;
      return { past: continues ? was.past : [...was.past.slice(-mostSteps), was.present], present, future: [], topic };
    });
  }, []);
  const undo = () =>
    setSteps((was) => {
      const present = was.past.at(-1);
      return present ? { past: was.past.slice(0, -1), present, future: [was.present, ...was.future] } : was;
    });
  const redo = () =>
    setSteps((was) => {
      const [present, ...future] = was.future;
      return present ? { past: [...was.past, was.present], present, future } : was;
    });
  useHotkeys([
    ['mod+Z', undo],
    ['mod+shift+Z', redo],
    ['mod+Y', redo],
  ]);

  return {
    state: steps.present,
    change,
    reset: (present) => setSteps({ past: [], present, future: [] }),
    undo: steps.past.length > 0 ? undo : undefined,
    redo: steps.future.length > 0 ? redo : undefined,
  };
}
