import { useLayoutEffect, useState } from 'preact/hooks';
import { urlOf } from './api/request.js';
import { VIEWS, goTo, linkTo, type Place, type View } from './place.js';
import type { Server } from './shell/server.js';
import { Select } from './widgets/select.js';

const TABS: View[] = ['query', 'cube', 'table', 'operators', 'datasets'];
const THEME_KEY = 'quadcube theme';
const THEMES = { '': 'System', light: 'Light', dark: 'Dark' };

export function Header({ place, server }: { place: Place; server?: Server }) {
  const [theme, setTheme] = useState(localStorage.getItem(THEME_KEY) ?? '');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
    localStorage.setItem(THEME_KEY, theme);
  }, [theme]);

  return (
    <header>
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M12 1l10 5.5-10 5.5-10-5.5z" opacity="0.45" />
          <path d="M2 7.5l9.5 5.3v10.4l-9.5-5.3z" />
          <path d="M22 7.5l-9.5 5.3v10.4l9.5-5.3z" opacity="0.7" />
        </svg>
        Quadcube
      </h1>
      <nav>
        {TABS.filter((view) => view !== 'table' || server?.offers('tables')).map((view) => (
          <a
            href={linkTo({ view, dataset: place.dataset })}
            aria-current={view === place.view ? 'page' : undefined}
          >
            {VIEWS[view]}
          </a>
        ))}
      </nav>
      <Select
        label="Dataset"
        value={place.dataset}
        options={(server?.datasets ?? []).map(({ name }) => [name, name])}
        onChange={(dataset) => goTo({ view: place.view, dataset })}
      />
      <Select label="Theme" value={theme} options={Object.entries(THEMES)} onChange={setTheme} />
      <a href={urlOf('openapi.yaml')}>OpenAPI</a>
    </header>
  );
}
