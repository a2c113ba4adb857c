import { useEffect, useRef, type ReactNode } from 'react';
import { GroupPage } from './detail/group-page';
import { ListPage } from './list/list-page';
import { useIsOffline, useIsSignedOut } from './live';
import { ReleasesPage } from './releases-page';
import { toHref, useRoute, type Route } from './route';
import { useShortcuts } from './shortcuts';
import { SignIn } from './sign-in';

function Page({ path, params }: Route): ReactNode {
  if (path === '/releases') return <ReleasesPage />;
  if (path === '/error') return <GroupPage key={params.id} params={params} />;
  return <ListPage params={params} />;
}

export function App(): ReactNode {
  const route = useRoute();
  const isOffline = useIsOffline();
  const isSignedOut = useIsSignedOut();
  const main = useRef<HTMLElement>(null);
  const onReleases = route.path === '/releases';
  useShortcuts();

  // The link that had the focus is gone once the page has changed.
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [route.path]);

  return (
    <>
      <header className="top">
        <a className="brand" href={toHref('/')}>
          <img src="icon.svg" alt="" width="24" height="24" />
          Firebreak
        </a>
        <nav aria-label="Sections">
          <a href={toHref('/')} aria-current={onReleases ? undefined : 'page'}>
            Errors
          </a>
          <a href={toHref('/releases')} aria-current={onReleases ? 'page' : undefined}>
            Releases
          </a>
        </nav>
        <span className={isOffline || isSignedOut ? 'live offline' : 'live'} role="status">
          {isSignedOut ? 'Signed out' : isOffline ? 'Reconnecting…' : 'Live'}
        </span>
      </header>
      <main ref={main} tabIndex={-1}>
        {isSignedOut ? <SignIn /> : <Page {...route} />}
      </main>
    </>
  );
}
