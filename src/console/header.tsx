import { useLayoutEffect, useState } from 'preact/hooks';
import { urlOf } from './api/request.js';
import { VIEWS, goTo, linkTo, type Place, type View } from './place.js';
import { SearchBox } from './search/search-box.js';
import { RunningWork } from './shell/running.js';
import type { Server } from './shell/server.js';
import { Select, type Option } from './widgets/select.js';

const TABS: View[] = ['query', 'table', 'cube', 'operators', 'datasets'];
const THEME_KEY = 'quadcube theme';
const THEMES = { '': 'System', light: 'Light', dark: 'Dark' };

export function Header({ place, server }: { place: Place; server?: Server }) {
  const { dataset } = place;
  const datasets = server?.datasets.map(({ name }) => name) ?? [];
  const isKnown = datasets.includes(dataset);
  const tabs = TABS.filter((view) => view !== 'table' || server?.offers('tables'));
  return (
    <header>
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M12 1l10 5.5-10 5.5-10-5.5z" opacity="0.45" />
          <path d="M2 7.5l9.5 5.3v10.4l-9.5-5.3z" />
          <path d="M22 7.5l-9.5 5.3v10.4l9.5-5.3z" opacity="0.7" />
        </svg>
        <span>Quadcube</span>
      </h1>
      {server && (
        <nav aria-label="Pages">
          {tabs.map((view) => (
            <a
              href={linkTo({ view, dataset })}
              aria-current={view === place.view ? 'page' : undefined}
            >
              {VIEWS[view]}
            </a>
          ))}
        </nav>
      )}
      {isKnown && server?.offers('search') && <SearchBox key={dataset} dataset={dataset} />}
      {datasets.length > 0 && (
        <div class="dataset">
          <Select
            label="Dataset"
            value={dataset}
            options={datasets.map((name): Option => [name, name])}
            onChange={(dataset) =>
              goTo({ view: tabs.includes(place.view) ? place.view : 'query', dataset })
            }
          />
          {isKnown && !server?.mayWriteTo(dataset) && <span class="tag">read-only</span>}
        </div>
      )}
      <Preferences />
      <RunningWork place={place} datasets={datasets} />
    </header>
  );
}

function Preferences() {
  const [theme, setTheme] = useState(localStorage.getItem(THEME_KEY) ?? '');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
    localStorage.setItem(THEME_KEY, theme);
  }, [theme]);
  return (
    <>
      <button class="icon" aria-label="Preferences" popovertarget="preferences">
        ⋯
      </button>
      <div id="preferences" class="panel" popover="auto">
        <Select label="Theme" value={theme} options={Object.entries(THEMES)} onChange={setTheme} />
        <a href={urlOf('openapi.yaml')} target="_blank">
          OpenAPI
        </a>
      </div>
    </>
  );
}
