import { partsOf, pathsOf, type Box, type Geometry, type Parts } from './geometry.js';
import { PreparedArea } from './prepared-area.js';

/** A geometry, with what is worked out once for all the tests that it takes part in. */
export class Shape {
  readonly parts: Parts;
  /** An empty geometry has none. */
  readonly box: Box | undefined;
  /** The greatest of its parts', and -1 if it is empty. */
  readonly dimension: number;
  readonly isPoint: boolean;
  /** Whether it is one polygon or several, and nothing else. */
  readonly isArea: boolean;
  private prepared: PreparedArea | undefined;

  constructor(readonly geometry: Geometry) {
    const { points, lines, polygons } = (this.parts = partsOf(geometry));
    this.dimension = [points, lines, polygons].findLastIndex(({ length }) => length > 0);
    this.isPoint = this.dimension === 0 && points.length === 1;
    this.isArea = this.dimension === 2 && geometry.type !== 'GeometryCollection';
    this.box = this.dimension < 0 ? undefined : boxOf(this.parts);
  }

  static at(longitude: number, latitude: number): Shape {
    return new Shape({ type: 'Point', coordinates: [longitude, latitude] });
  }

  /** Of its polygons, which it must have. */
  get area(): PreparedArea {
    return (this.prepared ??= new PreparedArea(this.parts.polygons, this.box!));
  }
}

function boxOf(parts: Parts): Box {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const path of pathsOf(parts)) {
    for (const position of path) {
      west = Math.min(west, position[0]);
      east = Math.max(east, position[0]);
      south = Math.min(south, position[1]);
      north = Math.max(north, position[1]);
    }
  }
  return [west, south, east, north];
}

export const boxesMeet = (a: Box | undefined, b: Box | undefined): boolean =>
  !!a && !!b && a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

export const boxCovers = (a: Box | undefined, b: Box | undefined): boolean =>
  !!a && !!b && a[0] <= b[0] && b[2] <= a[2] && a[1] <= b[1] && b[3] <= a[3];
