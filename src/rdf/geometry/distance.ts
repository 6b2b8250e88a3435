/**
 * The shortest way on the ellipsoid between any point of one geometry and any of another. Edges are
 * straight in longitude and latitude, as for relations, so what intersects has a distance of 0.
 *
 * Each geometry's edges are cut short and put in a tree of spherical caps. A pair of caps is opened
 * only if it could hold a shorter way than the best so far.
 */
import { checkBudget } from '../../runtime/budget.js';
import {
  checkOnEarth,
  densified,
  ECCENTRICITY_SQUARED,
  EQUATOR_RADIUS,
  LEAST_RADIUS,
  RADIANS,
  wayBetween,
} from './ellipsoid.js';
import { mapPositions, pathsOf, type Position } from './geometry.js';
import { holds, RELATIONS } from './relations.js';
import { boxesMeet, Shape } from './shape.js';

/** In degrees. Along so short an edge, the distance from a point has one minimum. */
const LONGEST_EDGE = 0.25;
const MOST_STEPS = 12;

type Edge = [from: Position, to: Position];
type Vector = [x: number, y: number, z: number];
/** `radius` is an angle. */
type Cap = { centre: Vector; radius: number } & ({ edge: Edge } | { halves: [Cap, Cap] });

const trees = new WeakMap<Shape, Cap>();

/** Neither may be empty. */
export function metricDistance(a: Shape, b: Shape): number {
  checkOnEarth(a);
  checkOnEarth(b);
  if (a.isPoint && b.isPoint) return wayBetween(a.parts.points[0], b.parts.points[0]).s12;
  if ([0, -360, 360].some((turn) => meets(a, b, turn))) return 0;
  return shortest(treeOf(a), treeOf(b), Infinity);
}

function meets(a: Shape, b: Shape, turn: number): boolean {
  const [west, south, east, north] = a.box!;
  if (!boxesMeet([west + turn, south, east + turn, north], b.box)) return false;
  const turned = turn === 0 ? a : new Shape(mapPositions(a.geometry, ([x, y]) => [x + turn, y]));
  return holds(RELATIONS.sfIntersects, turned, b);
}

function shortest(a: Cap, b: Cap, best: number): number {
  if (LEAST_RADIUS * (angleBetween(a.centre, b.centre) - a.radius - b.radius) >= best) return best;
  if ('halves' in a && ('edge' in b || a.radius >= b.radius)) {
    const [first, second] = a.halves;
    const isNearer = angleBetween(first.centre, b.centre) <= angleBetween(second.centre, b.centre);
    return shortest(isNearer ? second : first, b, shortest(isNearer ? first : second, b, best));
  }
  if ('halves' in a || 'halves' in b) return shortest(b, a, best);
  checkBudget();
  for (const end of new Set(a.edge)) best = Math.min(best, toEdge(end, b.edge));
  for (const end of new Set(b.edge)) best = Math.min(best, toEdge(end, a.edge));
  return best;
}

/** Finds where the distance stops falling, by the false-position method on the slope of its square. */
function toEdge(point: Position, [from, to]: Edge): number {
  if (from === to) return wayBetween(point, from).s12;
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const at = (share: number) => {
    const latitude = from[1] + share * dy;
    const { s12: metres, azi2 } = wayBetween(point, [from[0] + share * dx, latitude]);
    const w = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * RADIANS) ** 2;
    const east = (dx * EQUATOR_RADIUS * Math.cos(latitude * RADIANS)) / Math.sqrt(w);
    const north = (dy * EQUATOR_RADIUS * (1 - ECCENTRICITY_SQUARED)) / w ** 1.5;
    const slope = metres * (east * Math.sin(azi2 * RADIANS) + north * Math.cos(azi2 * RADIANS));
    return { share, metres, slope };
  };
  let [low, high] = [at(0), at(1)];
  let least = Math.min(low.metres, high.metres);
  for (let step = 0; step < MOST_STEPS && low.slope < 0 && high.slope > 0; step++) {
    const next = at(low.share + ((high.share - low.share) * low.slope) / (low.slope - high.slope));
    if (least - next.metres < 1e-7) return Math.min(least, next.metres);
    least = next.metres;
    if (next.slope < 0) low = next;
    else high = next;
  }
  return least;
}

function treeOf(shape: Shape): Cap {
  let tree = trees.get(shape);
  if (tree) return tree;
  const edges = pathsOf(shape.parts).flatMap((path): Edge[] => {
    const dense = densified(path, LONGEST_EDGE);
    if (dense.length === 1) return [[dense[0], dense[0]]];
    return dense.slice(1).map((to, i) => [dense[i], to]);
  });
  trees.set(shape, (tree = capOf(edges, 0, edges.length)));
  return tree;
}

function capOf(edges: Edge[], start: number, end: number): Cap {
  if (end - start === 1) {
    if (start % 256 === 255) checkBudget();
    const [[x0, y0], [x1, y1]] = edges[start];
    const radius = (Math.hypot(x1 - x0, y1 - y0) * RADIANS) / 2;
    return { centre: vectorOf((x0 + x1) / 2, (y0 + y1) / 2), radius, edge: edges[start] };
  }
  const middle = (start + end) >>> 1;
  const halves: [Cap, Cap] = [capOf(edges, start, middle), capOf(edges, middle, end)];
  const centre = vectorOf(edges[middle][0][0], edges[middle][0][1]);
  const reaches = halves.map((half) => angleBetween(centre, half.centre) + half.radius);
  return { centre, radius: Math.max(...reaches), halves };
}

function vectorOf(longitude: number, latitude: number): Vector {
  const [x, y] = [longitude * RADIANS, latitude * RADIANS];
  return [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
}

function angleBetween(a: Vector, b: Vector): number {
  const chord = Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
  return 2 * Math.asin(Math.min(1, chord / 2));
}
