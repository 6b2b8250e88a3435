/** A cube's columns, which have an entry for each fact, as derived indexes. */
import { iri, type Term } from '../../rdf/term.js';
import { qc, rdfs } from '../../rdf/vocabulary.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { DerivedIndex, type Indexable } from '../../store/indexes/derived-index.js';
import type { IndexName } from '../../store/indexes/index-table.js';
import type { Cube } from '../cube/cube.js';
import { ckr, TYPE } from '../cube/vocabulary.js';
import { pathOf, predicatesOf, type Facts, type Route } from '../definition/facts.js';
import { keyProperties } from '../definition/keys.js';
import { forgetDerived } from './derived.js';

/** What a column is derived from, besides the cube's cells and the types of its facts. */
export interface ColumnSource {
  /** Says all that it depends on, besides the quads. */
  key: unknown[];
  /** Undefined for a column that may depend on any quad, or on which terms there are. */
  predicates: Term[] | undefined;
}

/** With the dimensions' properties, these decide the cells, their order, and the facts in them. */
const STRUCTURE = [TYPE, iri(rdfs.subPropertyOf), ckr.hasAssertedModule, ckr.closureOf];

function columnsNamed(name: IndexName) {
  const index = new DerivedIndex<Indexable, unknown, unknown, () => unknown>({
    name,
    estimate: () => ({ rows: Infinity, bytes: 0 }),
    build: (_, derive) => derive(),
    open: (data) => data,
    onEviction: forgetDerived,
  });
  return <Data>(cube: Cube, { key, predicates }: ColumnSource, derive: () => Data): Data => {
    const { dictionary, tensor } = cube.snapshot;
    const ids = predicates && [
      ...[...STRUCTURE, ...predicates].map((predicate) => dictionary.find(predicate)),
      ...cube.dimensions.map(({ property }) => property),
    ];
    return index.of(tensor.reading(JSON.stringify(key), ids), derive) as Data;
  };
}

export const factColumns = columnsNamed('cube-facts');
export const memberColumn = columnsNamed('cube-members');
export const valueColumn = columnsNamed('cube-values');

/** For what a route leads to from each fact. */
export function alongRoute(facts: Facts, route: Route, what: string): ColumnSource {
  const path = pathOf(route);
  const keys = route.table ? [...keyProperties(facts.tables), qc.key].map(iri) : [];
  return {
    key: [what, facts.class, route.steps, keys],
    predicates: hasNegation(path) ? undefined : [...predicatesOf(path), ...keys],
  };
}

export function hasNegation(path: Path): boolean {
  if (path.type === 'link' || path.type === 'negated') return path.type === 'negated';
  return 'paths' in path ? path.paths.some(hasNegation) : hasNegation(path.path);
}
