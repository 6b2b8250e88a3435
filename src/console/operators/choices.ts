/** What to offer for a parameter. Operators name and describe like things alike, so that tells. */
import type { Dimension, Schema } from '../api/shapes.js';
import { cellName } from '../cube/cells.js';
import type { Session } from '../session.js';
import type { Option } from '../widgets/select.js';

export const isNode = ({ description = '' }: Schema) => /^The node\b/.test(description);

/** Suggestions for an IRI. Any other may be typed, since an earlier step can create it. */
export function suggestionsFor(name: string, schema: Schema, session: Session): Option[] {
  const { names, cube, vocabulary } = session;
  const listed = (iris: string[]) =>
    iris.map((iri): Option => [names.inJob(iri), names.label(iri) ?? '']);
  const { dimensions = [], cells = [], measures = [] } = cube.value ?? {};
  if (name === 'dimension') return listed(dimensions.map(({ iri }) => iri));
  if (name === 'measure') return measures.map(({ name }) => [name, '']);
  if (name === 'cells') return cells.map((cell) => [names.inJob(cell.iri), cellName(cell, names)]);
  if (name === 'class' || name === 'type') return listed(vocabulary.classes);
  if (/graphs?$/i.test(name)) return listed(vocabulary.graphs);
  const isProperty = /propert|predicate|value of this/i.test(`${name} ${schema.description}`);
  return isProperty ? listed(vocabulary.properties) : [];
}

/** For a parameter that gives something for each of some dimensions. */
export function choicesIn(dimension: Dimension, name: string, { names }: Session): Option[] {
  if (name === 'levels')
    return dimension.levels.map(({ iri }) => [names.inJob(iri), names.short(iri)]);
  const rank = new Map(dimension.levels.map(({ iri }, i) => [iri, i]));
  return dimension.members
    .toSorted((a, b) => (rank.get(a.levels[0]) ?? 0) - (rank.get(b.levels[0]) ?? 0))
    .map(({ iri, levels }) => [
      names.inJob(iri),
      names.short(iri) + (levels.length > 0 ? ` (${names.short(levels[0])})` : ''),
    ]);
}

/** The examples in the server's description are written for the cube that comes with it. */
export function isExampleCube({ cube, names }: Session): boolean {
  const dimensions = cube.value?.dimensions.map(({ iri }) => names.inJob(iri));
  return dimensions?.toSorted().join() === 'ex:place,ex:time';
}
