/** Lengths and areas on the WGS 84 ellipsoid, in metres. Here an edge is the shortest way between its ends. */
import { checkBudget } from '../../runtime/budget.js';
import { GeometryError, type Box, type Position } from './geometry.js';
import { geodesic } from './libraries.js';
import type { Shape } from './shape.js';

export const RADIANS = Math.PI / 180;
export const EQUATOR_RADIUS = 6378137;
export const ECCENTRICITY_SQUARED = 0.0066943799901413165;
/** The least radius of curvature, rounded down. No way is shorter than its angle times this. */
export const LEAST_RADIUS = 6335439;

/** Longitudes may go on past 180, which is one way to cross the antimeridian. */
export const isOnEarth = ([west, south, east, north]: Box) =>
  west >= -360 && east <= 360 && south >= -90 && north <= 90;

export function checkOnEarth({ box }: Shape): void {
  if (box && !isOnEarth(box)) throw new GeometryError('a position is not on the Earth');
}

/** The length of the shortest way, and its azimuths at both ends in degrees. */
export function wayBetween(from: Position, to: Position) {
  return geodesic().WGS84.Inverse(from[1], from[0], to[1], to[0]) as {
    s12: number;
    azi1: number;
    azi2: number;
  };
}

export function positionFrom(from: Position, azimuth: number, metres: number): Position {
  const { lon2, lat2 } = geodesic().WGS84.Direct(from[1], from[0], azimuth, metres);
  return [lon2!, lat2!];
}

function measure(path: Position[], isLine: boolean) {
  const polygon = geodesic().WGS84.Polygon(isLine);
  path.forEach(([longitude, latitude], i) => {
    if (i % 256 === 0) checkBudget();
    polygon.AddPoint(latitude, longitude);
  });
  return polygon.Compute(false, true);
}

const sum = (numbers: number[]) => numbers.reduce((total, one) => total + one, 0);

/** A ring encloses the smaller part of the Earth, whichever way it winds. */
export function metricArea(shape: Shape): number {
  checkOnEarth(shape);
  const enclosed = (ring: Position[]) => Math.abs(measure(ring, false).area!);
  return sum(
    shape.parts.polygons.map(([shell, ...holes]) => enclosed(shell) - sum(holes.map(enclosed))),
  );
}

/** Of its lines and of all its rings. */
export function metricLength(shape: Shape): number {
  checkOnEarth(shape);
  const { lines, polygons } = shape.parts;
  return sum([...lines, ...polygons.flat()].map((path) => measure(path, true).perimeter));
}

/** The same path, with no edge longer than `step` along either axis. */
export function densified(path: Position[], step: number): Position[] {
  const dense = [path[0]];
  for (let i = 1; i < path.length; i++) {
    const [[x0, y0], [x1, y1]] = [path[i - 1], path[i]];
    const pieces = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)) / step);
    for (let piece = 1; piece <= pieces; piece++) {
      if (dense.length % 256 === 0) checkBudget();
      const share = piece / pieces;
      dense.push(share === 1 ? path[i] : [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]);
    }
  }
  return dense;
}

/** Boxes that hold every position within so many metres of `box`, however its longitude is written. */
export function boxesAround(box: Box, metres: number): Box[] {
  if (!isOnEarth(box)) return [];
  const angle = metres / LEAST_RADIUS + 1e-12;
  const [south, north] = [box[1] - angle / RADIANS, box[3] + angle / RADIANS];
  const all: Box[] = [[-360, south, 360, north]];
  if (south <= -90 || north >= 90) return all;
  const latitude = Math.max(-box[1], box[3]) * RADIANS;
  const margin = Math.asin(Math.min(1, Math.sin(angle) / Math.cos(latitude))) / RADIANS;
  const [west, east] = [box[0] - margin, box[2] + margin];
  if (east - west >= 360) return all;
  return [-720, -360, 0, 360, 720]
    .map((turn): Box => [west + turn, south, east + turn, north])
    .filter((turned) => turned[0] <= 360 && turned[2] >= -360);
}
