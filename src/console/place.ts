/** Where the user is. It lies in the URL's fragment, so links and the back button work. */
import { useEffect, useState } from 'preact/hooks';

export const VIEWS = {
  query: 'Query',
  cube: 'Cube',
  table: 'Table',
  operators: 'Operators',
  datasets: 'Datasets',
};

export type View = keyof typeof VIEWS;

export interface Place {
  view: View;
  dataset: string;
  /** Only a shared link has these. */
  query?: string;
  scope?: string;
}

export function linkTo({ view, dataset, ...shared }: Place): string {
  const search = new URLSearchParams({ ...(dataset !== 'default' && { dataset }), ...shared });
  return search.size > 0 ? `#${view}?${search}` : `#${view}`;
}

export function goTo(place: Place): void {
  location.hash = linkTo(place);
}

export function usePlace(): Place {
  const [place, setPlace] = useState(currentPlace);
  useEffect(() => addEventListener('hashchange', () => setPlace(currentPlace())), []);
  return place;
}

function currentPlace(): Place {
  const [, view, rest] = /^#?([^?]*)(.*)/.exec(location.hash)!;
  const search = new URLSearchParams(rest);
  return {
    view: Object.hasOwn(VIEWS, view) ? (view as View) : 'query',
    dataset: search.get('dataset') ?? 'default',
    query: search.get('query') ?? undefined,
    scope: search.get('scope') ?? undefined,
  };
}
