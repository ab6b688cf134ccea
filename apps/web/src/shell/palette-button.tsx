import { Box, Kbd, UnstyledButton } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { lazy, Suspense } from 'react';
import { ask } from '../ui/dialogs.js';
import { isDialogOpen } from './commands.js';
import { keyNames } from './key-names.js';
import classes from './palette-button.module.css';

const Palette = lazy(() => import('./palette.js'));

function openPalette(): void {
  if (isDialogOpen()) return;
  void ask<null>((close) => (
    <Suspense>
      <Palette onClose={() => close(null)} />
    </Suspense>
  ));
}

export function PaletteButton() {
  useHotkeys([['mod+K', openPalette]], [], true);
  return (
    <UnstyledButton className={classes.button} onClick={openPalette} aria-keyshortcuts="Control+K Meta+K">
      <IconSearch size={17} />
      <span className={classes.label}>
        Search
        <Box component="span" visibleFrom="xs">
          {' '}
          or go to…
        </Box>
      </span>
      <Kbd size="xs" visibleFrom="xs" aria-hidden>
        {keyNames('mod+K')}
      </Kbd>
    </UnstyledButton>
  );
}
