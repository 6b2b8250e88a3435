/** GeoSPARQL's literals: https://docs.ogc.org/is/22-047r1/22-047r1.html#_geometry_serializations */
import { requestHeap } from '../../runtime/memory/meter.js';
import { literal, literalParts, type Term } from '../term.js';
import { geo } from '../vocabulary.js';
import { readGeoJson, writeGeoJson } from './geojson.js';
import { GeometryError, mapPositions, NO_GEOMETRY, type Geometry } from './geometry.js';
import { Shape } from './shape.js';
import { readWkt, writeWkt } from './wkt.js';

export const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';
/** The same system, with the latitude first. */
export const EPSG_4326 = 'http://www.opengis.net/def/crs/EPSG/0/4326';

const [WKT_END, GEOJSON_END] = [geo.wktLiteral, geo.geoJSONLiteral].map((type) => `"^^<${type}>`);
/** About what the lists of positions take for each character of their text. */
const BYTES_PER_CHARACTER = 8;

export type Notation = 'wkt' | 'latitude-first' | 'geojson';

export const isGeometryLiteral = (term: Term): boolean =>
  term.endsWith(WKT_END) || term.endsWith(GEOJSON_END);

const swapped = (geometry: Geometry) =>
  mapPositions(geometry, ([a, b, ...rest]) => [b, a, ...rest]);

export function notationOf(term: Term): Notation {
  if (term.endsWith(GEOJSON_END)) return 'geojson';
  return term.includes(EPSG_4326) ? 'latitude-first' : 'wkt';
}

/** Throws a `GeometryError` for any term that is no geometry. */
function readGeometry(term: Term): Geometry {
  if (!isGeometryLiteral(term))
    throw new GeometryError('it is neither a geo:wktLiteral nor a geo:geoJSONLiteral');
  requestHeap(BYTES_PER_CHARACTER * term.length);
  const { lexical } = literalParts(term);
  if (lexical.trim() === '') return NO_GEOMETRY;
  if (term.endsWith(GEOJSON_END)) return readGeoJson(lexical);
  const [prefix = '', system = CRS84] = /^\s*<([^>]*)>/.exec(lexical) ?? [];
  if (system === CRS84) return readWkt(lexical, prefix.length);
  if (system === EPSG_4326) return swapped(readWkt(lexical, prefix.length));
  throw new GeometryError(
    `its coordinate system is <${system}>, and only CRS84 and EPSG:4326 are supported`,
  );
}

export function geometryLiteral(geometry: Geometry, notation: Notation): Term {
  if (notation === 'geojson') return literal(writeGeoJson(geometry), geo.geoJSONLiteral);
  const text =
    notation === 'wkt' ? writeWkt(geometry) : `<${EPSG_4326}> ${writeWkt(swapped(geometry))}`;
  return literal(text, geo.wktLiteral);
}

/** Gives nothing where `work` finds a geometry at fault. Limits and faults of ours still throw. */
export function unlessMalformed<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GeometryError) return undefined;
    throw error;
  }
}

/** Why a term is no geometry, as a clause. */
export function geometryProblem(term: Term): string | undefined {
  try {
    readGeometry(term);
    return undefined;
  } catch (error) {
    if (error instanceof GeometryError) return error.message;
    throw error;
  }
}

export function shapeOf(term: Term): Shape | undefined {
  return isGeometryLiteral(term) ? unlessMalformed(() => new Shape(readGeometry(term))) : undefined;
}

/** The shapes that were used last, up to about twice `capacity` characters of their literals. */
export class ShapeCache<Key> {
  private newer = new Map<Key, { shape: Shape | undefined; weight: number }>();
  private older: typeof this.newer = new Map();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly termOf: (key: Key) => Term,
  ) {}

  get(key: Key): Shape | undefined {
    let entry = this.newer.get(key);
    if (entry) return entry.shape;
    if (!(entry = this.older.get(key))) {
      const term = this.termOf(key);
      entry = { shape: shapeOf(term), weight: term.length };
    }
    if (this.weight > this.capacity) {
      this.older = this.newer;
      this.newer = new Map();
      this.weight = 0;
    }
    this.newer.set(key, entry);
    this.weight += entry.weight;
    return entry.shape;
  }
}
