/** Operations in the plane of longitude and latitude, where an edge is a straight line. */
import { NO_GEOMETRY, partsOf, type Geometry } from './geometry.js';
import { fromJts, toJts, withJts, type Jts, type Overlay } from './jts.js';
import type { Shape } from './shape.js';

/** The edges of a buffer's quarter circle. They stay within 0.13% of the radius. */
const QUARTER_EDGES = 16;

const strataOfShapes = new WeakMap<Shape, Jts[]>();

/**
 * A shape as up to three geometries of one dimension each, whose interiors do not meet. The library
 * takes no collections, whose members may overlap.
 */
export function strataOf(shape: Shape): Jts[] {
  let strata = strataOfShapes.get(shape);
  if (!strata) {
    const isCollection = shape.geometry.type === 'GeometryCollection';
    strata = toJts(isCollection ? partsOf(unionOf([shape.geometry])) : shape.parts);
    strataOfShapes.set(shape, strata);
  }
  return strata;
}

const collect = (members: Jts[]) =>
  withJts(({ factory }) => factory.createGeometryCollection(members));

export function unionOf(geometries: Geometry[]): Geometry {
  const members = toJts(partsOf({ type: 'GeometryCollection', geometries }));
  if (members.length === 0) return NO_GEOMETRY;
  return withJts(({ UnaryUnionOp }) => fromJts(UnaryUnionOp.union(collect(members))));
}

/** What is left of one stratum outside some others. */
export function without(stratum: Jts, others: Jts[]): Jts {
  return withJts(({ OverlayOp }) =>
    others
      .filter((other) => other.getDimension() >= stratum.getDimension())
      .reduce(
        (rest, other) => (rest.isEmpty() ? rest : OverlayOp.difference(rest, other)),
        stratum,
      ),
  );
}

export function overlay(operation: Overlay, a: Shape, b: Shape): Geometry {
  return withJts(({ OverlayOp }) => {
    const [own, others] = [strataOf(a), strataOf(b)];
    if (own.length === 1 && others.length === 1)
      return fromJts(OverlayOp[operation](own[0], others[0]));
    const outside = (these: Jts[], those: Jts[]) => these.map((one) => without(one, those));
    const pieces = {
      intersection: () =>
        own.flatMap((one) => others.map((other) => OverlayOp.intersection(one, other))),
      union: () => [...own, ...others],
      difference: () => outside(own, others),
      symDifference: () => [...outside(own, others), ...outside(others, own)],
    };
    return unionOf(pieces[operation]().map(fromJts));
  });
}

export function centroid({ parts }: Shape): Geometry {
  const at = withJts(({ Centroid }) => Centroid.getCentroid(collect(toJts(parts))));
  return { type: 'Point', coordinates: at ? [at.x, at.y] : [] };
}

export const envelope = ({ parts }: Shape): Geometry =>
  fromJts(collect(toJts(parts)).getEnvelope());

export const convexHull = ({ parts }: Shape): Geometry =>
  withJts(({ ConvexHull }) => fromJts(new ConvexHull(collect(toJts(parts))).getConvexHull()));

export const planarBuffer = (shape: Shape, radius: number): Geometry =>
  withJts(({ BufferOp }) =>
    fromJts(BufferOp.bufferOp(collect(strataOf(shape)), radius, QUARTER_EDGES)),
  );

/** Neither may be empty. */
export function planarDistance(a: Shape, b: Shape): number {
  if (a.isPoint && b.isPoint) return Math.hypot(a.box![0] - b.box![0], a.box![1] - b.box![1]);
  return withJts(({ DistanceOp }) =>
    Math.min(
      ...strataOf(a).flatMap((one) => strataOf(b).map((other) => DistanceOp.distance(one, other))),
    ),
  );
}
