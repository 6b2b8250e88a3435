/** GeoSPARQL's literals, read as far as drawing them needs. */
import { literalOf, type Term } from '../terms/term.js';

const GEO = 'http://www.opengis.net/ont/geosparql#';
const [WKT_END, GEOJSON_END] = [`^^<${GEO}wktLiteral>`, `^^<${GEO}geoJSONLiteral>`];
const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';
const LATITUDE_FIRST = 'http://www.opengis.net/def/crs/EPSG/0/4326';

/** Longitude and latitude. */
export type Position = [number, number];
export type PartKind = 'point' | 'linestring' | 'polygon';

/** One geometry, or one member of a collection. The paths of polygons are their rings. */
export interface Part {
  kind: PartKind;
  paths: Position[][];
}

export const isGeometry = (term: Term) => term.endsWith(WKT_END) || term.endsWith(GEOJSON_END);

/** Whether a line of a result may have one, which is quicker to tell than its terms are. */
export const mayHaveGeometry = (line: string) => line.includes(`^^<${GEO}`);

/** None if it is empty, malformed or in a coordinate system that the server lacks too. */
export function geometryParts(term: Term): Part[] {
  const { text } = literalOf(term);
  try {
    const parts = term.endsWith(WKT_END) ? readWkt(text) : readGeoJson(JSON.parse(text) as GeoJson);
    const isPosition = ([x, y]: Position) => Number.isFinite(x) && Number.isFinite(y);
    const isSound = parts.every(({ paths }) => paths.every((path) => path.every(isPosition)));
    return isSound ? parts.filter(({ paths }) => paths.some((path) => path.length > 0)) : [];
  } catch {
    return [];
  }
}

/** Each innermost pair of brackets is a path of the type that was named last. */
function readWkt(literal: string): Part[] {
  const [, system = CRS84, text] = /^\s*(?:<([^>]*)>)?(.*)/s.exec(literal)!;
  if (system !== CRS84 && system !== LATITUDE_FIRST) return [];
  if (text.split('(').length !== text.split(')').length) return [];
  const positionOf = (pair: string): Position => {
    const [a, b] = pair.trim().split(/\s+/).map(Number);
    return system === CRS84 ? [a, b] : [b, a];
  };
  const parts: Part[] = [];
  for (const [, type, pairs] of text.matchAll(
    /(point|linestring|polygon)|\(([-+.,\de\s]*)\)|\([^()]*\)/gi,
  )) {
    if (type) parts.push({ kind: type.toLowerCase() as PartKind, paths: [] });
    else if (pairs) parts[parts.length - 1].paths.push(pairs.split(',').map(positionOf));
  }
  return parts;
}

interface GeoJson {
  type: string;
  coordinates: unknown[];
  geometries?: GeoJson[];
}

/** How deep in lists a path lies. */
const DEPTHS: Record<string, number> = { point: -1, linestring: 0, polygon: 1 };

function readGeoJson({ type, coordinates, geometries }: GeoJson): Part[] {
  if (geometries) return geometries.flatMap(readGeoJson);
  const kind = type.replace('Multi', '').toLowerCase() as PartKind;
  if (!Object.hasOwn(DEPTHS, kind) || coordinates.length === 0) return [];
  const depth = DEPTHS[kind] + Number(type.startsWith('Multi'));
  const paths = depth < 0 ? [[coordinates]] : [coordinates].flat(depth);
  return [{ kind, paths: paths as Position[][] }];
}
