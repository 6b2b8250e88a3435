/** Geometries as GeoJSON has them, whatever they were read from: longitude first. */

/** Longitude, latitude and perhaps a height. That of an empty point is empty. */
export type Position = number[];

export type Geometry =
  | { type: 'Point'; coordinates: Position }
  | { type: 'LineString'; coordinates: Position[] }
  | { type: 'Polygon'; coordinates: Position[][] }
  | { type: 'MultiPoint'; coordinates: Position[] }
  | { type: 'MultiLineString'; coordinates: Position[][] }
  | { type: 'MultiPolygon'; coordinates: Position[][][] }
  | { type: 'GeometryCollection'; geometries: Geometry[] };

/** How many lists lie around a position in each type's coordinates. */
export const DEPTHS = {
  Point: 0,
  LineString: 1,
  Polygon: 2,
  MultiPoint: 1,
  MultiLineString: 2,
  MultiPolygon: 3,
} as const;

export const DEEPEST_COLLECTION = 32;

export const NO_GEOMETRY: Geometry = { type: 'GeometryCollection', geometries: [] };

export type Box = [west: number, south: number, east: number, north: number];

/** What a geometry is made of, without its empty members. */
export interface Parts {
  points: Position[];
  lines: Position[][];
  /** Each is its outer ring, and then its holes. */
  polygons: Position[][][];
}

/** A geometry cannot be read, or an operation has no result for it. The message is a clause. */
export class GeometryError extends Error {}

export function partsOf(
  geometry: Geometry,
  parts: Parts = { points: [], lines: [], polygons: [] },
): Parts {
  const add = <Part extends unknown[]>(list: Part[], members: Part[]) => {
    for (const member of members) if (member.length > 0) list.push(member);
  };
  if (geometry.type === 'Point') add(parts.points, [geometry.coordinates]);
  else if (geometry.type === 'MultiPoint') add(parts.points, geometry.coordinates);
  else if (geometry.type === 'LineString') add(parts.lines, [geometry.coordinates]);
  else if (geometry.type === 'MultiLineString') add(parts.lines, geometry.coordinates);
  else if (geometry.type === 'Polygon') add(parts.polygons, [geometry.coordinates]);
  else if (geometry.type === 'MultiPolygon') add(parts.polygons, geometry.coordinates);
  else for (const member of geometry.geometries) partsOf(member, parts);
  return parts;
}

/** Lines and rings, and each point as a path of one position. */
export function pathsOf({ points, lines, polygons }: Parts): Position[][] {
  return [...points.map((point) => [point]), ...lines, ...polygons.flat()];
}

/** Whether an edge goes the long way round. Along the rim of a map, as Antarctica's does, that is meant. */
export function jumpsAntimeridian(parts: Parts): boolean {
  return pathsOf(parts).some((path) =>
    path.some(([x, y], i) => i > 0 && Math.abs(x - path[i - 1][0]) > 180 && Math.abs(y) < 85),
  );
}

export function mapPositions(geometry: Geometry, map: (position: Position) => Position): Geometry {
  if (geometry.type === 'GeometryCollection')
    return { ...geometry, geometries: geometry.geometries.map((one) => mapPositions(one, map)) };
  const mapAt = (list: unknown[], depth: number): unknown[] => {
    if (depth > 0) return list.map((member) => mapAt(member as unknown[], depth - 1));
    return list.length > 0 ? map(list as Position) : list;
  };
  const coordinates = mapAt(geometry.coordinates, DEPTHS[geometry.type]);
  return { type: geometry.type, coordinates } as Geometry;
}

/** Refuses what no syntax allows: a line of one position, and a ring that is short or open. */
export function checked(geometry: Geometry): Geometry {
  if (geometry.type === 'Point') return geometry;
  const { lines, polygons } = partsOf(geometry);
  if (lines.some((line) => line.length < 2))
    throw new GeometryError('a line needs at least two positions');
  for (const ring of polygons.flat()) {
    if (ring.length < 4) throw new GeometryError('a ring needs at least four positions');
    const [first, last] = [ring[0], ring.at(-1)!];
    if (first[0] !== last[0] || first[1] !== last[1])
      throw new GeometryError('a ring must end where it starts');
  }
  return geometry;
}
