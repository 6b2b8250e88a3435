/** GeoJSON's geometry objects: https://www.rfc-editor.org/rfc/rfc7946#section-3.1 */
import {
  checked,
  DEEPEST_COLLECTION,
  DEPTHS,
  GeometryError,
  type Geometry,
  type Position,
} from './geometry.js';

export const isJsonObject = (json: unknown): json is Record<string, unknown> =>
  typeof json === 'object' && json !== null && !Array.isArray(json);

/** GeoJSON from before the RFC may name a system. Longitude comes first under each of these names. */
export function checkGeoJsonCrs({ crs }: Record<string, unknown>): void {
  if (crs === undefined || crs === null) return;
  const name = isJsonObject(crs) && isJsonObject(crs.properties) ? crs.properties.name : undefined;
  if (typeof name === 'string' && /(CRS:?84|EPSG.*\b4326)$/i.test(name)) return;
  throw new GeometryError(
    `its coordinate system is ${JSON.stringify(name ?? crs)}, and only WGS 84 is supported`,
  );
}

export function geometryOfJson(json: unknown, nesting = 0): Geometry {
  if (!isJsonObject(json)) throw new GeometryError('a geometry must be a JSON object');
  checkGeoJsonCrs(json);
  const { type, coordinates, geometries } = json;
  if (type === 'GeometryCollection') {
    if (nesting === DEEPEST_COLLECTION) throw new GeometryError('it is nested too deeply');
    if (!Array.isArray(geometries)) throw new GeometryError('"geometries" must be a list');
    return { type, geometries: geometries.map((member) => geometryOfJson(member, nesting + 1)) };
  }
  if (typeof type !== 'string' || !Object.hasOwn(DEPTHS, type))
    throw new GeometryError(`${JSON.stringify(type ?? null)} is no type of geometry`);
  const read = (list: unknown, depth: number): unknown[] => {
    if (!Array.isArray(list))
      throw new GeometryError(`"coordinates" is not nested as a ${type} needs it`);
    if (depth > 0) return list.map((member) => read(member, depth - 1));
    return list.length === 0 && type === 'Point' ? [] : positionOf(list);
  };
  const depth = DEPTHS[type as keyof typeof DEPTHS];
  return checked({ type, coordinates: read(coordinates, depth) } as Geometry);
}

function positionOf(list: unknown[]): Position {
  if (list.length < 2 || !list.every(Number.isFinite))
    throw new GeometryError('a position must be two or three numbers');
  return (list.length > 3 ? list.slice(0, 3) : list) as Position;
}

export function readGeoJson(text: string): Geometry {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new GeometryError('it is no JSON');
  }
  return geometryOfJson(json);
}

export function writeGeoJson(geometry: Geometry): string {
  return JSON.stringify(withoutEmptyPoints(geometry));
}

/** GeoJSON has no way to write an empty member of a MultiPoint. */
function withoutEmptyPoints(geometry: Geometry): Geometry {
  if (geometry.type === 'GeometryCollection')
    return { ...geometry, geometries: geometry.geometries.map(withoutEmptyPoints) };
  if (geometry.type !== 'MultiPoint') return geometry;
  return { ...geometry, coordinates: geometry.coordinates.filter(({ length }) => length > 0) };
}
