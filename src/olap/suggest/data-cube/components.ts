/** The components of a structure definition, and where the observations keep their values. */
import { rdf } from '../../../rdf/vocabulary.js';
import { QB, QB4O, type Step, type Triples } from '../rdf/triples.js';

export interface Component {
  /** The node of its specification. */
  node: number;
  kind: 'dimension' | 'level' | 'measure' | 'attribute';
  property: number;
  /** From an observation to its value. Empty if none has one. */
  path: string;
  /** Those that the observations have. */
  values: Uint32Array;
}

const KINDS = [
  ['level', `${QB4O}level`, `${QB4O}LevelProperty`],
  ['dimension', `${QB}dimension`, `${QB}DimensionProperty`],
  ['dimension', `${QB}measureDimension`, ''],
  ['measure', `${QB}measure`, `${QB}MeasureProperty`],
  ['attribute', `${QB}attribute`, `${QB}AttributeProperty`],
] as const;

/** In the order of `qb:order`, and then of their IRIs. */
export function componentsOf(
  triples: Triples,
  dataSet: number,
  observations: Uint32Array,
): Component[] {
  // Data that was published as a Data Cube keeps that structure when it is given levels.
  const structures = triples
    .values(dataSet, `${QB}structure`)
    .map((structure) => triples.values(structure, `${QB}component`));
  const nodes =
    structures.find((all) => triples.values(all, `${QB4O}level`).length > 0) ?? structures.flat();
  const declared = new Map<number, Pick<Component, 'node' | 'kind'>>();
  for (const [kind, link, type] of KINDS) {
    for (const node of nodes) {
      const typed = triples
        .values(node, `${QB}componentProperty`)
        .filter((property) => triples.values(property, rdf.type).includes(triples.id(type)));
      for (const property of [...triples.values(node, link), ...typed]) {
        if (!declared.has(property)) declared.set(property, { node, kind });
      }
    }
  }
  const order = ({ node }: Component) =>
    Number(triples.values(node, `${QB}order`).map((id) => triples.name(id))[0]) || 1e9;
  return triples
    .sorted(declared.keys())
    .map((property) => {
      const { node, kind } = declared.get(property)!;
      return {
        node,
        kind,
        property,
        ...locate(triples, observations, property, kind === 'measure'),
      };
    })
    .sort((one, other) => order(one) - order(other));
}

/**
 * A value may be attached to a slice, to the data set or to a measure. The data is asked, since
 * `qb:componentAttachment` is often left out, and stays when a publisher moves the values down.
 */
function locate(triples: Triples, observations: Uint32Array, property: number, isMeasure: boolean) {
  const own: Step = { property };
  const isEverywhere = triples.having(observations, own).length === observations.length;
  const holders: Step[] = [
    { property: triples.id(`${QB}observation`), back: true },
    { property: triples.id(`${QB}dataSet`) },
    { property: triples.id(`${QB}measureType`) },
  ];
  const ways = [[own], ...(isEverywhere || isMeasure ? [] : holders.map((holder) => [holder, own]))]
    .map((steps) => ({ steps, values: triples.reach(observations, ...steps) }))
    .filter(({ values }) => values.length > 0);
  const paths = ways.map(({ steps }) => steps.map((step) => triples.spellStep(step)).join('/'));
  return {
    path: paths.length > 1 ? `(${paths.join('|')})` : paths.join(''),
    values:
      ways.length === 1
        ? ways[0].values
        : Uint32Array.from(new Set(ways.flatMap(({ values }) => [...values]))),
  };
}
