import { useEffect, useState } from 'react';

/** For a dialog that is taken off the page to close it: the focus goes back to what opened it. */
export function useFocusReturn(): void {
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (opener instanceof HTMLElement) opener.focus();
    },
    [opener],
  );
}
