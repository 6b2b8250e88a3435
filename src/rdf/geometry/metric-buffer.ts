/**
 * All points within so many metres of a geometry. No one map keeps distances true, so its outline is
 * cut into short runs, and each is buffered on an equidistant map around its own middle.
 */
import { checkBudget } from '../../runtime/budget.js';
import { checkOnEarth, densified, positionFrom, RADIANS, wayBetween } from './ellipsoid.js';
import {
  GeometryError,
  mapPositions,
  partsOf,
  pathsOf,
  type Geometry,
  type Position,
} from './geometry.js';
import { overlay, planarBuffer, unionOf } from './planar.js';
import { Shape } from './shape.js';

/** In metres. A larger buffer of a run could hold both poles. */
const GREATEST_RADIUS = 9e6;
/** In degrees. So near its middle, the map is true to a ten-thousandth. */
const RUN_SPAN = 1;
const METRES_PER_DEGREE = 111_000;

const polygon = (...rings: Position[][]) => new Shape({ type: 'Polygon', coordinates: rings });
const polygonsOf = (geometry: Geometry): Geometry => {
  const { polygons } = partsOf(geometry);
  return polygons.length > 1
    ? { type: 'MultiPolygon', coordinates: polygons }
    : { type: 'Polygon', coordinates: polygons[0] ?? [] };
};

/** A negative radius shrinks polygons. The result is cut at the antimeridian. */
export function metricBuffer(shape: Shape, radius: number): Geometry {
  checkOnEarth(shape);
  const reach = Math.abs(radius);
  if (reach > GREATEST_RADIUS) throw new GeometryError('the radius is over 9,000 km');
  const area = unionOf(shape.parts.polygons.flatMap((rings) => withinOneTurn(polygon(...rings))));
  if (radius === 0) return polygonsOf(area);
  // An edge of this length bends from one map to the other by a small part of the radius.
  const step = 100 * Math.sqrt(Math.max(reach, 1));
  const margins = pathsOf(radius > 0 ? shape.parts : { ...shape.parts, points: [], lines: [] })
    .flatMap((path) => runsOf(densified(path, Math.min(RUN_SPAN, step / METRES_PER_DEGREE))))
    .flatMap((run) => bufferRun(run, reach, step));
  if (radius > 0) return polygonsOf(unionOf([area, ...margins]));
  return polygonsOf(overlay('difference', new Shape(area), new Shape(unionOf(margins))));
}

function runsOf(path: Position[]): Position[][] {
  const runs = [[path[0]]];
  for (const position of path.slice(1)) {
    const run = runs.at(-1)!;
    const span = Math.hypot(position[0] - run[0][0], position[1] - run[0][1]);
    if (span > RUN_SPAN && run.length > 1) runs.push([run.at(-1)!, position]);
    else run.push(position);
  }
  return runs;
}

function bufferRun(run: Position[], radius: number, step: number): Geometry[] {
  const middle = run[run.length >> 1];
  const mapped = run.map((position) => {
    checkBudget();
    const { s12, azi1 } = wayBetween(middle, position);
    return [s12 * Math.sin(azi1 * RADIANS), s12 * Math.cos(azi1 * RADIANS)];
  });
  const line: Geometry =
    run.length > 1
      ? { type: 'LineString', coordinates: mapped }
      : { type: 'Point', coordinates: mapped[0] };
  const enclosedBy = (ring: Position[]) => {
    const positions = densified(ring, step).map(([x, y]) =>
      positionFrom(middle, Math.atan2(x, y) / RADIANS, Math.hypot(x, y)),
    );
    return withinOneTurn(polygon(unrolled(positions, middle[1] < 0 ? -90 : 90)));
  };
  return partsOf(planarBuffer(new Shape(line), radius)).polygons.flatMap(([shell, ...holes]) => {
    if (holes.length === 0) return enclosedBy(shell);
    const [outer, inner] = [[shell], holes].map((rings) => unionOf(rings.flatMap(enclosedBy)));
    return overlay('difference', new Shape(outer), new Shape(inner));
  });
}

/** Takes the jumps out of a ring's longitudes. One that then ends a turn from its start is closed over the pole. */
function unrolled(ring: Position[], pole: number): Position[] {
  let previous = ring[0][0];
  const path = ring.map(([x, y]) => [(previous = x + 360 * Math.round((previous - x) / 360)), y]);
  const [first, last] = [path[0], path.at(-1)!];
  if (first[0] === last[0]) return path;
  // The two ends must lie exactly a turn apart, or a sliver would be left between them.
  const start = Math.round(first[0] * 2 ** 40) / 2 ** 40;
  const end = start + 360 * Math.sign(last[0] - first[0]);
  [first[0], last[0]] = [start, end];
  return [...path, [end, pole], [start, pole], first];
}

/** The pieces of a polygon, each moved to between -180 and 180. */
function withinOneTurn(shape: Shape): Geometry[] {
  const [west, , east] = shape.box!;
  if (west >= -180 && east <= 180) return [shape.geometry];
  return [-360, 0, 360].map((turn) => {
    const [left, right] = [turn - 180, turn + 180];
    const corners = [left, right, right, left, left].map((x, i) => [x, i & 2 ? 90 : -90]);
    const piece = polygonsOf(overlay('intersection', shape, polygon(corners)));
    return mapPositions(piece, ([x, y]) => [x - turn, y]);
  });
}
