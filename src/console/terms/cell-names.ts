import { useLayoutEffect } from 'preact/hooks';
import type { Cube } from '../api/shapes.js';
import { useSession } from '../session.js';
import { useWatched } from '../widgets/changes.js';
import type { NamedCell } from './cells.js';
import { useLabels } from './name.js';
import { shortName } from './names.js';

/** The cell that `iri` is, or is a module of. */
export function useCell(iri: string): NamedCell | undefined {
  const { cells } = useSession();
  useLayoutEffect(() => cells.want([iri]), [cells, iri]);
  return useWatched(cells.changes, () => cells.of(iri));
}

/**
 * A name for each of `cells`, from its coordinates, since its IRI may be generated. Members of
 * different dimensions may share a label, but those of one are told apart by their IRIs.
 */
export function useCellNames(cells: NamedCell[]): string[] {
  const { cube, labels, names } = useSession();
  useLabels(cells.flatMap(({ coordinates }) => Object.values(coordinates)));
  const alike = membersThatLookAlike(cube.value);
  const nameOf = (member: string) => {
    const label = labels.of(member) ?? names.label(member);
    if (!alike.has(member)) return label ?? names.brief(member);
    return label ? `${label} (${member})` : member;
  };
  return cells.map(
    ({ iri, coordinates }) =>
      Object.values(coordinates).map(nameOf).join(' · ') || names.brief(iri),
  );
}

const found = new WeakMap<Cube, Set<string>>();

function membersThatLookAlike(cube?: Cube): Set<string> {
  const alike = (cube && found.get(cube)) ?? new Set<string>();
  if (!cube || found.has(cube)) return alike;
  for (const { members } of cube.dimensions) {
    const firstWith = new Map<string, string>();
    for (const { iri, label = shortName(iri) } of members) {
      if (firstWith.has(label)) alike.add(iri).add(firstWith.get(label)!);
      else firstWith.set(label, iri);
    }
  }
  found.set(cube, alike);
  return alike;
}
