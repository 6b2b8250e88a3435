/** GeoSPARQL's functions, by their local names: https://docs.ogc.org/is/22-047r1/22-047r1.html */
import { metricDistance } from '../../rdf/geometry/distance.js';
import { metricArea, metricLength } from '../../rdf/geometry/ellipsoid.js';
import type { Geometry } from '../../rdf/geometry/geometry.js';
import type { Overlay } from '../../rdf/geometry/jts.js';
import {
  geometryLiteral,
  notationOf,
  ShapeCache,
  shapeOf,
  unlessMalformed,
  type Notation,
} from '../../rdf/geometry/literals.js';
import { metricBuffer } from '../../rdf/geometry/metric-buffer.js';
import {
  centroid,
  convexHull,
  envelope,
  overlay,
  planarBuffer,
  planarDistance,
} from '../../rdf/geometry/planar.js';
import {
  anyOf,
  holds,
  isMatrixPattern,
  RELATIONS,
  type Relation,
} from '../../rdf/geometry/relations.js';
import type { Shape } from '../../rdf/geometry/shape.js';
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { booleanValue, doubleOf, floatingValue, isNumeric, type Value } from '../../rdf/value.js';
import type {
  FunctionContext,
  FunctionTable,
  SparqlFunction,
} from '../functions/sparql-function.js';
import { METRE, unitOf, type Unit } from './units.js';

/** A shorter literal, such as a point's, is about as quick to read as to look up. */
export const SHORTEST_KEPT = 160;
/** The characters of the literals whose shapes a query keeps. */
export const KEPT_CHARACTERS = 1 << 22;

const caches = new WeakMap<FunctionContext, ShapeCache<Term>>();

export function shapeOfValue(value: Value, context: FunctionContext): Shape | undefined {
  if (value.kind !== Kind.OtherLiteral) return undefined;
  if (value.term.length < SHORTEST_KEPT) return shapeOf(value.term);
  let cache = caches.get(context);
  if (!cache) caches.set(context, (cache = new ShapeCache(KEPT_CHARACTERS, (term) => term)));
  return cache.get(value.term);
}

export interface GeoFunction extends SparqlFunction {
  /** How many of its operands, from the first, are geometries. */
  geometries: number;
}

function geoFunction(
  geometries: number,
  others: number,
  apply: (shapes: Shape[], operands: Value[]) => Value | undefined,
): GeoFunction {
  return {
    geometries,
    arity: [geometries + others, geometries + others],
    apply(operands, context) {
      const shapes = operands.slice(0, geometries).map((value) => shapeOfValue(value, context));
      if (!shapes.every((shape) => shape !== undefined)) return undefined;
      return unlessMalformed(() => apply(shapes, operands));
    },
  };
}

const double = (number: number) => floatingValue(Kind.Double, number);
const written = (geometry: Geometry, notation: Notation): Value => ({
  kind: Kind.OtherLiteral,
  term: geometryLiteral(geometry, notation),
});
/** A result has the datatype and the coordinate system of the first operand. */
const like = (first: Value, geometry: Geometry) => written(geometry, notationOf(first.term!));

const relating = (relation: Relation) =>
  geoFunction(2, 0, ([a, b]) => booleanValue(holds(relation, a, b)));
const deriving = (derive: (shape: Shape) => Geometry) =>
  geoFunction(1, 0, ([shape], [first]) => like(first, derive(shape)));
const overlaying = (operation: Overlay) =>
  geoFunction(2, 0, ([a, b], [first]) => like(first, overlay(operation, a, b)));

function distance([a, b]: Shape[], unit: Unit | undefined): Value | undefined {
  if (!unit || !a.box || !b.box) return undefined;
  return double((unit.isAngle ? planarDistance : metricDistance)(a, b) / unit.size);
}

function buffer(shape: Shape, [first, radius]: Value[], unit: Unit | undefined): Value | undefined {
  const size = unit && isNumeric(radius) ? doubleOf(radius) * unit.size : NaN;
  if (!Number.isFinite(size)) return undefined;
  return like(first, (unit!.isAngle ? planarBuffer : metricBuffer)(shape, size));
}

export const patternOf = (value: Value): string | undefined =>
  value.kind === Kind.String && isMatrixPattern(value.text) ? value.text : undefined;

export const geoFunctions = {
  ...Object.fromEntries(Object.entries(RELATIONS).map(([name, one]) => [name, relating(one)])),
  relate: geoFunction(2, 1, ([a, b], operands) => {
    const pattern = patternOf(operands[2]);
    return pattern === undefined ? undefined : booleanValue(holds(anyOf(pattern), a, b));
  }),
  distance: geoFunction(2, 1, (shapes, operands) => distance(shapes, unitOf(operands[2]))),
  metricDistance: geoFunction(2, 0, (shapes) => distance(shapes, METRE)),
  metricArea: geoFunction(1, 0, ([shape]) => double(metricArea(shape))),
  metricLength: geoFunction(1, 0, ([shape]) => double(metricLength(shape))),
  centroid: deriving(centroid),
  envelope: deriving(envelope),
  convexHull: deriving(convexHull),
  buffer: geoFunction(1, 2, ([shape], operands) => buffer(shape, operands, unitOf(operands[2]))),
  metricBuffer: geoFunction(1, 1, ([shape], operands) => buffer(shape, operands, METRE)),
  intersection: overlaying('intersection'),
  union: overlaying('union'),
  difference: overlaying('difference'),
  symDifference: overlaying('symDifference'),
  asWKT: geoFunction(1, 0, ([{ geometry }], [first]) =>
    notationOf(first.term!) === 'geojson' ? written(geometry, 'wkt') : first,
  ),
  asGeoJSON: geoFunction(1, 0, ([{ geometry }]) => written(geometry, 'geojson')),
} satisfies FunctionTable as Record<string, GeoFunction>;
