import { useLayoutEffect, useState } from 'react';
import type { FormWindow } from './form-window.js';

/** Makes a window once, and keeps it open for as long as the component is shown. */
export function useWindow<Window extends FormWindow>(make: () => Window, view: string | undefined): Window {
  const [window] = useState(make);
  useLayoutEffect(() => {
    window.view = view;
  }, [window, view]);
  // Before the first paint, so that the fields which links hide never show.
  useLayoutEffect(() => {
    void window.start();
    return () => void window.stop();
  }, [window]);
  return window;
}
