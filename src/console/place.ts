/**
 * Where the user is, and what each view shows. Both lie in the URL's fragment, as in
 * `#query?dataset=sales&scope=union`, so Reload, Back and a shared link restore them.
 */
import { createContext } from 'preact';
import { useCallback, useContext } from 'preact/hooks';
import { fragment } from './shell/fragment.js';
import { tabStorage } from './shell/tab-storage.js';
import { Changes, useWatched } from './widgets/changes.js';

export const VIEWS = {
  query: 'Query',
  table: 'Table',
  cube: 'Cube',
  operators: 'Operators',
  datasets: 'Datasets',
  search: 'Search',
  resource: 'Resource',
};

export type View = keyof typeof VIEWS;

export interface Place {
  view: View;
  dataset: string;
}

/** Any other key is a parameter of the view. With none, the view is as the user left it. */
export type Destination = Place & { [parameter: string]: string | undefined };

export interface SetOptions {
  /** Adds no step for Back, as suits each key that is typed. */
  replace?: boolean;
}

/** The view and dataset that a component belongs to, which need not be the ones in sight. */
export const PlaceContext = createContext<Place>({ view: 'query', dataset: 'default' });

type Parameters = Record<string, string | undefined>;

const keyOf = ({ view, dataset }: Place) => `${view} ${dataset}`;
const changes = new Changes();
/** The parameters of each view of each dataset, by `keyOf`. */
const states = (tabStorage.get('views') ?? {}) as Record<string, Parameters | undefined>;
let current: Place;

function remember(place: Place, parameters: Parameters): void {
  states[keyOf(place)] = parameters;
  tabStorage.set('views', states);
  changes.tell();
}

function arrive(): void {
  const [, view, rest] = /^#?([^?]*)(.*)/s.exec(fragment.read())!;
  const { dataset = 'default', ...parameters } = Object.fromEntries(new URLSearchParams(rest));
  current = { view: Object.hasOwn(VIEWS, view) ? (view as View) : 'query', dataset };
  remember(current, parameters);
}
arrive();
fragment.onNavigation(arrive);

export function linkTo(destination: Place | Destination): string {
  const { view, dataset, ...given } = destination;
  const parameters = Object.keys(given).length > 0 ? given : states[keyOf(destination)];
  const search = new URLSearchParams(dataset === 'default' ? {} : { dataset });
  for (const [key, value] of Object.entries<string | undefined>(parameters ?? {}))
    if (value !== undefined) search.set(key, value);
  return search.size > 0 ? `#${view}?${search}` : `#${view}`;
}

export function goTo(destination: Place | Destination, { replace }: SetOptions = {}): void {
  fragment.navigate(linkTo(destination), replace);
}

export const placeState = (place: Place): Parameters => states[keyOf(place)] ?? {};

/** Changes that are made together are one step for Back. */
export function setPlaceState(place: Place, changed: Parameters, options: SetOptions = {}): void {
  const before = placeState(place);
  if (Object.entries(changed).every(([key, value]) => before[key] === value)) return;
  remember(place, { ...before, ...changed });
  if (keyOf(place) === keyOf(current)) fragment.write(linkTo(current), options.replace);
}

/** The place in sight. The caller is drawn again at every change, so its links stay right. */
export function usePlace(): Place {
  useWatched(changes, () => changes.count);
  return current;
}

/** A parameter of the calling view and its dataset. `dataset` and `view` are no keys. */
export function usePlaceState(
  key: string,
): [string | undefined, (value: string | undefined, options?: SetOptions) => void] {
  const place = useContext(PlaceContext);
  const value = useWatched(changes, () => placeState(place)[key]);
  const set = useCallback(
    (value: string | undefined, options?: SetOptions) =>
      setPlaceState(place, { [key]: value }, options),
    [keyOf(place), key],
  );
  return [value, set];
}
