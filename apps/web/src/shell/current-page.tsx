import { Button } from '@mantine/core';
import { IconLock, IconMapQuestion } from '@tabler/icons-react';
import { Component, Suspense, type ReactNode } from 'react';
import { Link, Redirect, Route, Switch } from 'wouter';
import { paths } from '../paths.js';
import { useIdentity } from '../session/session.js';
import { Page } from '../ui/page.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { isOffered, pages } from './pages.js';

/** After an upgrade the scripts that an open tab asks for are gone, and loading the page again mends that. */
class Boundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError = (error: unknown) => ({ error });

  override render() {
    const { error } = this.state;
    return error ? <Failure error={error} onRetry={() => location.reload()} /> : this.props.children;
  }
}

const homeButton = (
  <Button component={Link} href={paths.home} variant="default">
    Go to the home page
  </Button>
);

const notOffered = (
  <Page title="No access">
    <Empty icon={IconLock} title="This page is for administrators" action={homeButton} />
  </Page>
);

export function CurrentPage() {
  const identity = useIdentity();
  return (
    <Boundary>
      <Suspense fallback={<Loading />}>
        <Switch>
          {pages.map((page) => (
            <Route key={page.path} path={page.path}>
              {isOffered(page, identity) ? <page.component /> : notOffered}
            </Route>
          ))}
          <Route path="/admin">
            <Redirect to={paths.admin('schemas')} replace />
          </Route>
          <Route>
            <Page title="Not found">
              <Empty icon={IconMapQuestion} title="There is no page at this address" action={homeButton} />
            </Page>
          </Route>
        </Switch>
      </Suspense>
    </Boundary>
  );
}
