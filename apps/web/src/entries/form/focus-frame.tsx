import { useEffect, useRef, type FocusEvent, type KeyboardEvent, type ReactNode } from 'react';
import type { FormWindow } from '../windows/form-window.js';

interface FocusFrameProps {
  readonly window: FormWindow;
  readonly field: number;
  /** The window wants the focus here. */
  readonly isWanted: boolean;
  readonly children: ReactNode;
}

const targets = [
  'input:checked, [aria-selected=true]',
  'input:not([type=file], [type=hidden]), textarea, button:not(:disabled), [tabindex]',
];

/** Ties the focus and the return key of one field to its window. */
export function FocusFrame({ window, field, isWanted, children }: FocusFrameProps) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isWanted) return;
    frame.current?.closest('details')?.setAttribute('open', '');
    const target = targets.map((it) => frame.current?.querySelector<HTMLElement>(it)).find(Boolean);
    target?.focus({ preventScroll: true });
    frame.current?.scrollIntoView({ block: 'nearest' });
    window.focusOn(undefined);
  }, [isWanted, window]);

  // A field keeps the focus while the user is in another program.
  const blur = ({ target }: FocusEvent) => target !== document.activeElement && window.noteFocus(undefined);

  function press(event: KeyboardEvent) {
    const { key, target, shiftKey, ctrlKey, metaKey, nativeEvent } = event;
    const isPlain = key === 'Enter' && !shiftKey && !ctrlKey && !metaKey && !nativeEvent.isComposing;
    const isTyping = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
    if (!isPlain || !isTyping || event.defaultPrevented || !frame.current?.contains(target)) return;
    if (!window.links.listensTo('return', { field })) return;
    event.preventDefault();
    void window.fire('return', { field });
  }

  return (
    <div ref={frame} onFocus={() => window.noteFocus(field)} onBlur={blur} onKeyDown={press}>
      {children}
    </div>
  );
}
