/** The part of JSTS that we use, typed, and the way from our geometries to its own and back. */
import { checkBudget } from '../../runtime/budget.js';
import { GeometryError, type Geometry, type Parts, type Position } from './geometry.js';
import { loadBundle, once } from './libraries.js';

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

interface Bundle {
  geom: {
    GeometryFactory: new () => Factory;
    Coordinate: new (x: number, y: number) => Coordinate;
    Envelope: object;
  };
  algorithm: {
    Centroid: { getCentroid(of: Jts): Coordinate | null };
    ConvexHull: new (of: Jts) => { getConvexHull(): Jts };
    RobustLineIntersector: object;
  };
  operation: {
    BoundaryOp: { getBoundary(of: Jts): Jts };
    buffer: { BufferOp: { bufferOp(of: Jts, radius: number, segments: number): Jts } };
    distance: { DistanceOp: { distance(a: Jts, b: Jts): number } };
    overlay: { OverlayOp: Record<Overlay, (a: Jts, b: Jts) => Jts> };
    relate: { RelateOp: { relate(a: Jts, b: Jts): { toString(): string } } };
    union: { UnaryUnionOp: { union(all: Jts): Jts } };
  };
}

const CALLS_UNCHECKED = 1024;

/** The library has no way to be interrupted, so the methods that its long loops call check the budget. */
function checkBudgetIn(owner: object, ...names: string[]): void {
  const { prototype } = owner as { prototype: Methods };
  let calls = 0;
  for (const name of names) {
    const method = prototype[name];
    prototype[name] = function (this: unknown, ...operands) {
      if ((calls = (calls + 1) % CALLS_UNCHECKED) === 0) checkBudget();
      return method.apply(this, operands);
    };
  }
}

const library = once(() => {
  const { geom, algorithm, operation } = loadBundle<Bundle>(
    'jsts/package.json',
    'dist/jsts.min.js',
  );
  checkBudgetIn(geom.Coordinate, 'equals2D', 'compareTo', 'distance');
  checkBudgetIn(geom.Envelope, 'intersects', 'distance');
  checkBudgetIn(algorithm.RobustLineIntersector, 'computeIntersection');
  const { BoundaryOp, buffer, distance, overlay, relate, union } = operation;
  const operations = { BoundaryOp, ...buffer, ...distance, ...overlay, ...relate, ...union };
  const factory = new geom.GeometryFactory();
  return { factory, Coordinate: geom.Coordinate, ...algorithm, ...operations };
});

export type Library = ReturnType<typeof library>;

/** The library fails on some polygons that cross themselves. That becomes a `GeometryError`. */
export function withJts<Result>(work: (jts: Library) => Result): Result {
  try {
    return work(library());
  } catch (error) {
    const isItsOwn = error instanceof Error && error.name.endsWith('Exception');
    throw isItsOwn ? new GeometryError(error.message) : error;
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
