/** What people call an IRI: its label in the reader's language, or else a short form of it. */
import { createContext, type ComponentChildren } from 'preact';
import { useContext, useLayoutEffect, useMemo } from 'preact/hooks';
import { linkTo, usePlaceState } from '../place.js';
import { useSession, type Session } from '../session.js';
import { useWatched } from '../widgets/changes.js';
import { isGenerated } from './names.js';

/** What the data or the cube calls it, as far as that has arrived. */
export function labelOf({ labels, names, cells }: Session, iri: string): string | undefined {
  return labels.of(iri) ?? names.label(iri) ?? cells.label(iri);
}

/**
 * A name for each of `iris`, at once, and again when labels arrive. Where two of them would look
 * alike, both have their IRI in full.
 */
export function useLabels(iris: Iterable<string>): ReadonlyMap<string, string> {
  const session = useSession();
  const { labels, names, cells } = session;
  const distinct = [...new Set(iris)];
  const key = distinct.join(' ');
  useLayoutEffect(() => labels.want(distinct), [labels, key]);
  useLayoutEffect(() => cells.want(distinct.filter(isGenerated)), [cells, key]);
  const found = useWatched(labels.changes, () => distinct.map((iri) => labels.of(iri)).join('\0'));
  const cellsFound = useWatched(
    cells.changes,
    () => distinct.filter((iri) => cells.of(iri)).length,
  );
  return useMemo(() => {
    const labelled = distinct.map((iri) => labelOf(session, iri));
    const short = distinct.map((iri, i) => labelled[i] ?? names.brief(iri));
    const looks = short.map((text) => text.normalize('NFKC').replace(/\s+/g, ' ').trim());
    const counts = new Map<string, number>();
    for (const look of looks) counts.set(look, (counts.get(look) ?? 0) + 1);
    const inFull = (iri: string, i: number) => (labelled[i] ? `${labelled[i]} (${iri})` : iri);
    return new Map(
      distinct.map((iri, i) => [iri, counts.get(looks[i]) === 1 ? short[i] : inFull(iri, i)]),
    );
  }, [names, key, found, cellsFound]);
}

const Together = createContext<ReadonlyMap<string, string> | undefined>(undefined);

/** Each `Name` inside is told apart from the other `iris`. */
export function NamesAmong(props: { iris: Iterable<string>; children: ComponentChildren }) {
  return <Together.Provider value={useLabels(props.iris)}>{props.children}</Together.Provider>;
}

export function useName(iri: string): string {
  const among = useContext(Together)?.get(iri);
  const alone = useLabels(among === undefined ? [iri] : []).get(iri);
  return among ?? alone!;
}

/** From a view that reasons, the page reasons alike, or what the view showed would be missing there. */
export function useResourceLink(iri: string): string {
  const dataset = useSession().dataset.name;
  const [reasoning] = usePlaceState('reasoning');
  const [scope] = usePlaceState('scope');
  return linkTo({ view: 'resource', dataset, iri, ...(reasoning && { reasoning, scope }) });
}

/** Pointing at it shows the IRI. With `link`, it leads to the resource's page. */
export function Name({ iri, link }: { iri: string; link?: boolean }) {
  const href = useResourceLink(iri);
  const name = useName(iri);
  return link ? (
    <a class="iri" href={href} title={iri}>
      {name}
    </a>
  ) : (
    <span title={iri}>{name}</span>
  );
}
