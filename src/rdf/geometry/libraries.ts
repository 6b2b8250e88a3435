/** The libraries behind geometry, each loaded when it is first needed. Expressions cannot await, so they are required. */
import { createRequire } from 'node:module';
import type Flatbush from 'flatbush';
import type { Geodesic } from 'geographiclib-geodesic';
import type { orient2d } from 'robust-predicates';

export const load = <Module>(name: string): Module =>
  createRequire(import.meta.url)(name) as Module;

export function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

export const flatbush = once(() => load<{ default: typeof Flatbush }>('flatbush').default);

export const geodesic = once(
  () => load<{ Geodesic: typeof Geodesic }>('geographiclib-geodesic').Geodesic,
);

/** The side of a line that a point is on, with no rounding: positive for the right. */
export const orientation = once(
  () => load<{ orient2d: typeof orient2d }>('robust-predicates').orient2d,
);
