/**
 * An update changes a fact's values, but not its cell. To find such facts would cost as much as to build
 * the cube, so a snapshot notes which predicates were updated, and a table warns if a dimension reads one.
 */
import { predicatesOf, type Facts } from '../../../olap/definition/facts.js';
import { keyProperties } from '../../../olap/definition/keys.js';
import { isPlaceLevel } from '../../../olap/definition/schema.js';
import { hasNegation } from '../../../olap/table/columns.js';
import { iri, type Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import { routesOf } from '../../build/routes.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';

const MESSAGE =
  'An update changed a property that places facts, so some may still be counted in their old cells. Run "build-cube" again.';

/** For a cube that still has its facts. */
export function misplacedFacts(facts: Facts, { data: { updated = [] } }: SparkSnapshot): Warning[] {
  if (updated.length === 0) return [];
  const read = placingPredicates(facts);
  const found = updated.filter((predicate) => !read || read.includes(predicate));
  if (found.length === 0) return [];
  return [{ code: 'facts-misplaced', message: MESSAGE, count: found.length, example: found[0] }];
}

/** Undefined where any may bear on a fact's cell. */
function placingPredicates(facts: Facts): Term[] | undefined {
  const { dimensions } = facts.definition;
  const hasPlaces = Object.values(dimensions).some(
    (own) => 'levels' in own && Object.values(own.levels).some(isPlaceLevel),
  );
  if (hasPlaces) return undefined;
  const resolve = facts.route.bind(facts);
  const paths = Object.keys(dimensions).flatMap((name, d) =>
    routesOf({ facts, name, resolve }, d).legs.map(({ path }) => path),
  );
  if (paths.some(hasNegation)) return undefined;
  return [
    ...paths.flatMap(predicatesOf),
    ...facts.conditions.map(({ property }) => property),
    ...keyProperties(facts.tables).map(iri),
  ];
}
