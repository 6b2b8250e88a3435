/** Names for the parts of a cube, also where its data gives none. */
import type { Cube, Dimension } from '../api/shapes.js';

const localName = (iri: string) => /[^/#:]+(?=[/#:]*$)/.exec(iri)?.[0] ?? iri;

/** Whether it ends in a UUID or a hash, or is a blank node, and so tells a reader nothing. */
export const isOpaque = (iri: string) => /^_:|[/#:][\da-f]{8}[\da-f-]{16,}$/i.test(iri);

/** `hasLocation` is Location. */
export function dimensionName({ iri, name }: Dimension): string {
  return name ?? localName(iri).replace(/^has(?=\p{Lu})/u, '');
}

/** `Level_Location_Region` is Region. */
export function levelName(
  dimension: Dimension,
  { iri, name }: Dimension['levels'][number],
): string {
  const [own, start] = [localName(iri), `Level_${dimensionName(dimension)}_`];
  return name ?? (own.startsWith(start) ? own.slice(start.length) : own);
}

/** By IRI. An opaque member without a label is numbered within its level, as in "Region 2". */
export function cubeLabels({ dimensions }: Cube): Map<string, string> {
  const labels = new Map<string, string>();
  const rename = ({ iri, name }: { iri: string; name?: string }, text: string) => {
    if (name !== undefined || text !== localName(iri)) labels.set(iri, text);
  };
  for (const dimension of dimensions) {
    rename(dimension, dimensionName(dimension));
    for (const level of dimension.levels) {
      const name = levelName(dimension, level);
      rename(level, name);
      dimension.members
        .filter(({ iri, levels }) => levels[0] === level.iri && isOpaque(iri))
        .map(({ iri }) => iri)
        .sort()
        .forEach((iri, i) =>
          labels.set(
            iri,
            level.memberCount > 1 ? `${name} ${i + 1}` : `${dimensionName(dimension)}: ${name}`,
          ),
        );
    }
    for (const { iri, label } of dimension.members) if (label !== undefined) labels.set(iri, label);
  }
  return labels;
}
