import { useEffect, useLayoutEffect } from 'preact/hooks';
import { FilesPanel } from './build/files-panel.js';
import { TokenForm } from './datasets/token-form.js';
import { Header } from './header.js';
import { PlaceContext, VIEWS, goTo, linkTo, placeState, usePlace } from './place.js';
import { useCatchingUp } from './shell/outside-writes.js';
import { useServer } from './shell/server.js';
import { Views } from './shell/views.js';
import { Empty, Failure, Waiting } from './widgets/states.js';

export function App() {
  const place = usePlace();
  const { server, error, refresh } = useServer();
  useCatchingUp(place, server);
  const datasets = server?.datasets ?? [];
  const isKnown = datasets.some(({ name }) => name === place.dataset);
  // The default dataset always exists, but the client may have no right to see it.
  const substitute = !isKnown && place.dataset === 'default' ? datasets[0]?.name : undefined;
  useLayoutEffect(() => {
    if (substitute)
      goTo({ ...placeState(place), ...place, dataset: substitute }, { replace: true });
  }, [substitute, place]);
  useEffect(
    () => void (document.title = `${VIEWS[place.view]} · ${place.dataset} · Quadcube`),
    [place],
  );

  return (
    <>
      <Header place={place} server={server} />
      <main>
        {/* Where the token's form is in sight, a failure need not point to it. */}
        <PlaceContext.Provider value={isKnown ? place : { ...place, view: 'datasets' }}>
          {server && <Failure error={error} />}
          {server && <Views place={place} server={server} />}
          {isKnown || substitute ? null : server ? (
            <div class="narrow stack">
              {datasets.length > 0 ? (
                <Empty title={`There is no dataset “${place.dataset}” that you may read`}>
                  <a href={linkTo({ view: 'datasets', dataset: 'default' })}>
                    See those there are.
                  </a>
                </Empty>
              ) : (
                <>
                  <Empty title="There is no dataset yet that you may read" />
                  {server.writable.length > 0 && <FilesPanel server={server} />}
                </>
              )}
              <TokenForm onChange={refresh} />
            </div>
          ) : error ? (
            <div class="narrow stack">
              <Failure error={error} />
              <TokenForm onChange={refresh} />
            </div>
          ) : (
            <Waiting>Connecting…</Waiting>
          )}
        </PlaceContext.Provider>
      </main>
    </>
  );
}
