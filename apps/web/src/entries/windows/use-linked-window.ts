import { defaultViewOf } from '@redress/forms';
import type { Schema } from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { desktop } from './desktop.js';
import { noEdits } from './edits.js';
import { FormWindow, type WindowOptions } from './form-window.js';
import { linksQuery } from './window-parts.js';

type Mode = 'search' | 'modifyAll';

export interface LinkedWindowOptions {
  /** Searches, or modifies all. It is called once the links on `query` or `modifyAll` have let it pass. */
  readonly onCommit: (window: FormWindow) => boolean | Promise<boolean>;
  /** A link has closed the window. */
  readonly onClose?: () => void;
  /** The caller shows `state.errors`, which otherwise go to a corner of the page. */
  readonly drawsErrors?: boolean;
}

class LinkedWindow extends FormWindow {
  constructor(
    options: WindowOptions,
    readonly mode: Mode,
    private readonly onCommit: LinkedWindowOptions['onCommit'],
    before: FormWindow | undefined,
  ) {
    super(options);
    const { edits, typed } = before?.state.get() ?? noEdits;
    this.restore(new Map([...edits].filter(([id]) => typed.has(id))));
  }

  protected async perform(): Promise<boolean> {
    return (await this.fire(this.mode === 'search' ? 'query' : 'modifyAll')) && this.onCommit(this);
  }
}

/**
 * A window with running links, for a query by example or a modify-all. Undefined until the links are loaded.
 * Its values are in `useStore(window.state).edits`, and change through `window.type`. `window.press()` is its main
 * button. When the definitions change there is a new window, which keeps what was typed.
 */
export function useLinkedWindow(schema: Schema, mode: Mode, options: LinkedWindowOptions): FormWindow | undefined {
  const { data: definitions } = useQuery({ ...linksQuery(schema.name), throwOnError: (_, { state }) => !state.data });
  const [window, setWindow] = useState<FormWindow>();
  const latest = useRef(options);
  const previous = useRef<FormWindow>(undefined);
  useEffect(() => {
    latest.current = options;
  });

  useLayoutEffect(() => {
    if (!definitions) return undefined;
    const leave = () => latest.current.onClose?.();
    const commit = (it: FormWindow) => latest.current.onCommit(it);
    const made = new LinkedWindow({ schema, definitions, desktop, leave }, mode, commit, previous.current);
    previous.current = made;
    made.view = defaultViewOf(schema)?.name;
    made.drawsErrors = latest.current.drawsErrors ?? false;
    setWindow(made);
    void made.start();
    return () => void made.stop();
  }, [schema, definitions, mode]);
  return window;
}
