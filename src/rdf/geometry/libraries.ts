/** The libraries behind geometry, each loaded when it is first needed. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import type Flatbush from 'flatbush';
import type { Geodesic } from 'geographiclib-geodesic';
import type { orient2d } from 'robust-predicates';

/**
 * Runs the UMD bundle that lies at `path` from a package's entry, and so gives a copy of our own.
 * An expression cannot await an import, and Node 20 aborts if a thread is ended while it requires an ES module.
 */
export function loadBundle<Exports>(entry: string, path: string): Exports {
  const filename = join(dirname(createRequire(import.meta.url).resolve(entry)), path);
  const module = { exports: {} };
  const run = compileFunction(readFileSync(filename, 'utf8'), ['exports', 'module'], { filename });
  Reflect.apply(run, module.exports, [module.exports, module]);
  return module.exports as Exports;
}

export function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

export const flatbush = once(() => loadBundle<typeof Flatbush>('flatbush', 'flatbush.js'));

export const geodesic = once(
  () =>
    (createRequire(import.meta.url)('geographiclib-geodesic') as { Geodesic: typeof Geodesic })
      .Geodesic,
);

/** The side of a line that a point is on, with no rounding: positive for the right. */
export const orientation = once(
  () => loadBundle<{ orient2d: typeof orient2d }>('robust-predicates', 'umd/orient2d.js').orient2d,
);
