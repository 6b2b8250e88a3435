/** The part of JSTS that we use, typed, and the way from our geometries to its own and back. */
import { checkBudget } from '../../runtime/budget.js';
import { GeometryError, type Geometry, type Parts, type Position } from './geometry.js';
import { load, once } from './libraries.js';

interface Coordinate {
  x: number;
  y: number;
}

export interface Jts {
  getGeometryType(): Geometry['type'] | 'LinearRing';
  getCoordinates(): Coordinate[];
  getDimension(): number;
  getEnvelope(): Jts;
  getExteriorRing(): Jts;
  getInteriorRingN(n: number): Jts;
  getNumInteriorRing(): number;
  getGeometryN(n: number): Jts;
  getNumGeometries(): number;
  isEmpty(): boolean;
}

interface Factory {
  createPoint(at?: Coordinate): Jts;
  createLineString(path: Coordinate[]): Jts;
  createLinearRing(path: Coordinate[]): Jts;
  createPolygon(shell: Jts, holes: Jts[]): Jts;
  createMultiPoint(points: Jts[]): Jts;
  createMultiLineString(lines: Jts[]): Jts;
  createMultiPolygon(polygons: Jts[]): Jts;
  createGeometryCollection(members: Jts[]): Jts;
}

type Methods = Record<string, (...operands: unknown[]) => unknown>;
export type Overlay = 'intersection' | 'union' | 'difference' | 'symDifference';

const ROOT = 'jsts/org/locationtech/jts';
/** Every long loop of the library calls one of these. */
const BUSY_METHODS = [
  ['geom/Coordinate', 'equals2D'],
  ['geom/Coordinate', 'compareTo'],
  ['geom/Coordinate', 'distance'],
  ['geom/Envelope', 'intersects'],
  ['geom/Envelope', 'distance'],
  ['algorithm/LineIntersector', 'computeIntersection'],
  ['algorithm/RayCrossingCounter', 'countSegment'],
];
const CALLS_UNCHECKED = 1024;

const jtsClass = <Class>(path: string) => load<{ default: Class }>(`${ROOT}/${path}.js`).default;

let isWorking = false;

/** The library has no way to be interrupted, so its busiest methods check the budget while it works for us. */
function checkBudgetInLoops(): void {
  let calls = 0;
  for (const [path, name] of BUSY_METHODS) {
    const { prototype } = jtsClass<{ prototype: Methods }>(path);
    const method = prototype[name];
    prototype[name] = function (this: unknown, ...operands) {
      if (isWorking && (calls = (calls + 1) % CALLS_UNCHECKED) === 0) checkBudget();
      return method.apply(this, operands);
    };
  }
}

const library = once(() => {
  const classes = {
    factory: new (jtsClass<new () => Factory>('geom/GeometryFactory'))(),
    Coordinate: jtsClass<new (x: number, y: number) => Coordinate>('geom/Coordinate'),
    Failure: load<{ default: new () => Error }>('jsts/java/lang/Exception.js').default,
    RelateOp: jtsClass<{ relate(a: Jts, b: Jts): { toString(): string } }>(
      'operation/relate/RelateOp',
    ),
    OverlayOp: jtsClass<Record<Overlay, (a: Jts, b: Jts) => Jts>>('operation/overlay/OverlayOp'),
    UnaryUnionOp: jtsClass<{ union(all: Jts): Jts }>('operation/union/UnaryUnionOp'),
    BoundaryOp: jtsClass<{ getBoundary(of: Jts): Jts }>('operation/BoundaryOp'),
    BufferOp: jtsClass<{ bufferOp(of: Jts, radius: number, segments: number): Jts }>(
      'operation/buffer/BufferOp',
    ),
    DistanceOp: jtsClass<{ distance(a: Jts, b: Jts): number }>('operation/distance/DistanceOp'),
    Centroid: jtsClass<{ getCentroid(of: Jts): Coordinate | null }>('algorithm/Centroid'),
    ConvexHull: jtsClass<new (of: Jts) => { getConvexHull(): Jts }>('algorithm/ConvexHull'),
  };
  checkBudgetInLoops();
  return classes;
});

export type Library = ReturnType<typeof library>;

/** The library fails on some polygons that cross themselves. That becomes a `GeometryError`. */
export function withJts<Result>(work: (jts: Library) => Result): Result {
  const [jts, wasWorking] = [library(), isWorking];
  isWorking = true;
  try {
    return work(jts);
  } catch (error) {
    throw error instanceof jts.Failure ? new GeometryError(error.message) : error;
  } finally {
    isWorking = wasWorking;
  }
}

/** One geometry for the points, one for the lines and one for the polygons, as far as there are any. */
export function toJts({ points, lines, polygons }: Parts): Jts[] {
  const { factory, Coordinate } = library();
  const at = (position: Position) => new Coordinate(position[0], position[1]);
  const ring = (path: Position[]) => factory.createLinearRing(path.map(at));
  const polygon = ([shell, ...holes]: Position[][]) =>
    factory.createPolygon(ring(shell), holes.map(ring));
  checkBudget();
  return [
    factory.createMultiPoint(points.map((point) => factory.createPoint(at(point)))),
    factory.createMultiLineString(lines.map((line) => factory.createLineString(line.map(at)))),
    factory.createMultiPolygon(polygons.map(polygon)),
  ].flatMap((all) => (all.getNumGeometries() > 1 ? [all] : membersOf(all)));
}

const membersOf = (all: Jts) =>
  Array.from({ length: all.getNumGeometries() }, (_, n) => all.getGeometryN(n));

export function fromJts(jts: Jts): Geometry {
  const path = (line: Jts) => line.getCoordinates().map(({ x, y }) => [x, y]);
  const point = (one: Jts) => path(one)[0] ?? [];
  const rings = (polygon: Jts) => {
    if (polygon.isEmpty()) return [];
    const holes = Array.from({ length: polygon.getNumInteriorRing() }, (_, n) =>
      polygon.getInteriorRingN(n),
    );
    return [polygon.getExteriorRing(), ...holes].map(path);
  };
  const type = jts.getGeometryType();
  switch (type) {
    case 'Point':
      return { type, coordinates: point(jts) };
    case 'LineString':
    case 'LinearRing':
      return { type: 'LineString', coordinates: path(jts) };
    case 'Polygon':
      return { type, coordinates: rings(jts) };
    case 'MultiPoint':
      return { type, coordinates: membersOf(jts).map(point) };
    case 'MultiLineString':
      return { type, coordinates: membersOf(jts).map(path) };
    case 'MultiPolygon':
      return { type, coordinates: membersOf(jts).map(rings) };
    case 'GeometryCollection':
      return { type, geometries: membersOf(jts).map(fromJts) };
  }
}
