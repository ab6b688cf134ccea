import { Center, MantineProvider } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { Router } from 'wouter';
import { queryClient } from './server/queries.js';
import { ExpiredDialog } from './session/expired-dialog.js';
import { LoginPage } from './session/login-page.js';
import { resumeSession, session } from './session/session.js';
import { Shell } from './shell/shell.js';
import { Dialogs } from './ui/dialogs.js';
import { guardedNavigation } from './ui/leave-guard.js';
import { Failure, Loading } from './ui/states.js';
import { useStore } from './ui/store.js';
import { styleNonce } from './ui/style-nonce.js';
import { theme, themeVariables } from './ui/theme.js';

function Content() {
  const state = useStore(session);
  switch (state.kind) {
    case 'unknown':
      return <Loading />;
    case 'unreachable':
      return (
        <Center h="100dvh" component="main">
          <Failure error={state.error} onRetry={resumeSession} />
        </Center>
      );
    case 'loggedOut':
      return <LoginPage />;
    case 'loggedIn':
      return (
        <>
          <Shell />
          <Dialogs />
          {state.expired && <ExpiredDialog />}
        </>
      );
  }
}

/** On a phone, the bottom of the window is where a form's buttons are. */
function Toasts() {
  const isPhone = useMediaQuery('(max-width: 48em)');
  return (
    <Notifications
      className="no-print"
      position="bottom-right"
      limit={isPhone ? 2 : 4}
      style={{ marginBottom: isPhone ? 56 : 0 }}
    />
  );
}

export const App = () => (
  <MantineProvider
    theme={theme}
    cssVariablesResolver={themeVariables}
    defaultColorScheme="auto"
    getStyleNonce={() => styleNonce}
  >
    <QueryClientProvider client={queryClient}>
      <Router aroundNav={guardedNavigation}>
        <Content />
      </Router>
      <Toasts />
    </QueryClientProvider>
  </MantineProvider>
);
