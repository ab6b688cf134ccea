import { useEffect } from 'react';

/** Paper is white, whatever the theme. */
export function useLightOnPaper(): void {
  useEffect(() => {
    const { dataset } = document.documentElement;
    const ended = new AbortController();
    let onScreen: string | undefined;
    function before() {
      onScreen ??= dataset.mantineColorScheme;
      dataset.mantineColorScheme = 'light';
    }
    function after() {
      if (onScreen) dataset.mantineColorScheme = onScreen;
      onScreen = undefined;
    }
    addEventListener('beforeprint', before, { signal: ended.signal });
    addEventListener('afterprint', after, { signal: ended.signal });
    return () => ended.abort();
  }, []);
}
