/**
 * How two geometries lie to each other. Their intersection matrix (DE-9IM) has a row for the first's
 * interior, boundary and exterior, and a column for each of the second's. An entry is the dimension
 * of what the two have in common, or F.
 */
import { isDeepStrictEqual } from 'node:util';
import { checkBudget } from '../../runtime/budget.js';
import { pathsOf } from './geometry.js';
import { withJts, type Jts } from './jts.js';
import { strataOf, without } from './planar.js';
import { Location } from './prepared-area.js';
import { boxCovers, boxesMeet, type Shape } from './shape.js';

/** A test of the matrix and of both dimensions. */
export type Relation = (matrix: string, first: number, second: number) => boolean;

export const isMatrixPattern = (text: string): boolean => /^[TF012*]{9}$/i.test(text);

export function anyOf(...patterns: string[]): (matrix: string) => boolean {
  const source = patterns.join('|').toUpperCase().replaceAll('*', '.').replaceAll('T', '[012]');
  const expression = new RegExp(source);
  return (matrix) => expression.test(matrix);
}

const [disjoint, equal] = [anyOf('FF*FF****'), anyOf('T*F**FFF*', 'FFFFFFFF*')];
const [leaves, isLeft, crossAtPoints] = [
  anyOf('T*T******'),
  anyOf('T*****T**'),
  anyOf('0********'),
];

/** Those of Simple Features, by GeoSPARQL's names. */
export const RELATIONS = {
  sfEquals: equal,
  sfDisjoint: disjoint,
  sfIntersects: (matrix) => !disjoint(matrix),
  sfTouches: anyOf('FT*******', 'F**T*****', 'F***T****'),
  sfWithin: anyOf('T*F**F***'),
  sfContains: anyOf('T*****FF*'),
  sfOverlaps: (matrix, first, second) =>
    first === second && (first !== 1 || matrix[0] === '1') && leaves(matrix) && isLeft(matrix),
  sfCrosses: (matrix, first, second) =>
    first === second
      ? first === 1 && crossAtPoints(matrix)
      : (first < second ? leaves : isLeft)(matrix),
} satisfies Record<string, Relation>;

/** The matrices of a point and an area, by the point's `Location`, and those of an area and a point. */
export const POINT_AND_AREA = ['0FFFFF212', 'F0FFFF212', 'FF0FFF212'];
export const AREA_AND_POINT = ['0F2FF1FF2', 'FF20F1FF2', 'FF2FF10F2'];

/** A whole matrix is dear, so the usual relations are decided without one where they can be. */
export function holds(relation: Relation, a: Shape, b: Shape): boolean {
  const { sfWithin, sfContains, sfIntersects, sfDisjoint } = RELATIONS;
  if (relation === sfWithin && plainlyLeaves(a, b)) return false;
  if (relation === sfContains && plainlyLeaves(b, a)) return false;
  if ((relation === sfIntersects || relation === sfDisjoint) && (a.isArea || b.isArea))
    return meetsArea(a, b) === (relation === sfIntersects);
  return relation(matrixOf(a, b), a.dimension, b.dimension);
}

/** Whether its box, its middle or a vertex shows that `inner` reaches out of `outer`. */
function plainlyLeaves(inner: Shape, outer: Shape): boolean {
  if (!boxCovers(outer.box, inner.box)) return true;
  if (!outer.isArea || inner.isPoint || inner === outer) return false;
  return hasVertexOutside(inner, outer) || (inner.isArea && hasMiddleOutside(inner, outer));
}

/** An enclave fills a hole, so all its vertices are on the other's boundary. */
function hasMiddleOutside(inner: Shape, outer: Shape): boolean {
  const [west, south, east, north] = inner.box!;
  const y = (south + north) / 2;
  return [0.5, 0.25, 0.75].some((share) => {
    const x = west + share * (east - west);
    return (
      inner.area.locate(x, y) === Location.Interior && outer.area.locate(x, y) === Location.Exterior
    );
  });
}

function hasVertexOutside(inner: Shape, outer: Shape): boolean {
  return pathsOf(inner.parts).some((path) =>
    path.some(([x, y], i) => {
      if (i % 1024 === 1) checkBudget();
      return outer.area.locate(x, y) === Location.Exterior;
    }),
  );
}

/** One of the two is an area. They meet if edges do, or else if a path of one starts inside the other. */
function meetsArea(a: Shape, b: Shape): boolean {
  if (!b.isArea) return meetsArea(b, a);
  if (!boxesMeet(a.box, b.box)) return false;
  const startsIn = (from: Shape, { area }: Shape) =>
    pathsOf(from.parts).some(([[x, y]]) => area.locate(x, y) !== Location.Exterior);
  if (startsIn(a, b) || (a.dimension === 2 && startsIn(b, a))) return true;
  return pathsOf(a.parts).some((path) =>
    path.some((to, i) => {
      if (i % 64 === 1) checkBudget();
      return i > 0 && b.area.meetsEdge(path[i - 1], to);
    }),
  );
}

function matrixOf(a: Shape, b: Shape): string {
  if (!boxesMeet(a.box, b.box)) return disjointMatrix(a, b);
  if (a.isPoint && b.isPoint) return '0FFFFFFF2';
  if (a.isPoint && b.isArea) return POINT_AND_AREA[b.area.locate(a.box![0], a.box![1])];
  if (a.isArea && b.isPoint) return AREA_AND_POINT[a.area.locate(b.box![0], b.box![1])];
  if (a.isArea && b.isArea && isDeepStrictEqual(a.parts, b.parts)) return '2FFF1FFF2';
  if ((a.isArea || b.isArea) && !meetsArea(a, b)) return disjointMatrix(a, b);
  return withJts(({ RelateOp }) => {
    const [own, others] = [strataOf(a), strataOf(b)];
    const matrices = own.flatMap((one) =>
      others.map((other) => RelateOp.relate(one, other).toString()),
    );
    if (matrices.length === 1) return matrices[0];
    const at = (entry: number) => greatest(matrices.map((matrix) => matrix[entry]));
    const [ownOutside, otherOutside] = [outside(own, others), outside(others, own)];
    return `${at(0)}${at(1)}${ownOutside[0]}${at(3)}${at(4)}${ownOutside[1]}${otherOutside}2`;
  });
}

const greatest = (entries: string[]) => ['2', '1', '0'].find((one) => entries.includes(one)) ?? 'F';

/** The entries for the interior and the boundary of some strata, outside the others. */
function outside(strata: Jts[], others: Jts[]): string {
  const entry = (jts: Jts) => {
    const rest = without(jts, others);
    return rest.isEmpty() ? 'F' : String(rest.getDimension());
  };
  const boundaries = withJts(({ BoundaryOp }) => strata.map((one) => BoundaryOp.getBoundary(one)));
  return greatest(strata.map(entry)) + greatest(boundaries.map(entry));
}

function disjointMatrix(a: Shape, b: Shape): string {
  const [interior, boundary] = dimensionsOf(a);
  return `FF${interior}FF${boundary}${dimensionsOf(b)}2`;
}

/** Those of its interior and of its boundary. That of lines is the ends that an odd number of them have. */
function dimensionsOf({ dimension, parts }: Shape): string {
  if (dimension !== 1) return dimension === 2 ? '21' : dimension === 0 ? '0F' : 'FF';
  const ends = new Set<string>();
  for (const line of parts.lines)
    for (const [x, y] of [line[0], line.at(-1)!])
      if (!ends.delete(`${x} ${y}`)) ends.add(`${x} ${y}`);
  return ends.size > 0 ? '10' : '1F';
}
