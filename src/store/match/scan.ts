import { GraphScope } from '../quads/graph-scope.js';
import { matchQuads, steadyPace } from './match.js';
import { MatchBuffer, sourceOf } from './match-buffer.js';
import type { Matches, Wanted } from './matches.js';
import { gallop } from '../../runtime/arrays/search.js';
import type { Tensor } from '../quads/tensor.js';

/** The text of this many quads' terms fits in the cache. */
const QUADS_PER_WINDOW = 1 << 15;
const FEWEST_ROWS_A_VISIT = 32;
const NO_PROBE = Uint32Array.of(0);

/**
 * All quads, for writing them out. Ids follow the order in which terms were loaded, so the quads of
 * a window of subjects have most of their terms close together. Going window by window across all
 * slices reads the dictionary about once, where going slice by slice would read it for each.
 */
export function* scanQuads(tensor: Tensor, wanted: Wanted): Generator<Matches> {
  const { sliceDeltas } = tensor.delta;
  const cursors = [...tensor.slices()]
    .filter(({ predicate }) => !sliceDeltas.has(predicate))
    .flatMap((slice) =>
      slice.bySubject.map((run) => ({ source: sourceOf(slice, run), run, row: 0 })),
    );
  const lastSubject = cursors.reduce(
    (last, { run }) => Math.max(last, run.subjects.at(-1) ?? 0),
    0,
  );
  const windows = Math.ceil(
    tensor.data.size / Math.max(QUADS_PER_WINDOW, FEWEST_ROWS_A_VISIT * cursors.length),
  );

  const buffer = new MatchBuffer(wanted, steadyPace());
  const ranges = { starts: new Uint32Array(1), ends: new Uint32Array(1) };
  for (let window = 1; window <= windows; window++) {
    const limit = Math.ceil(((lastSubject + 1) * window) / windows);
    for (const cursor of cursors) {
      const { source, run, row } = cursor;
      cursor.row = gallop(run.subjects, limit, row, run.size);
      if (cursor.row === row) continue;
      ranges.starts[0] = row;
      ranges.ends[0] = cursor.row;
      yield* buffer.collect(source, NO_PROBE, ranges);
    }
  }
  if (buffer.size > 0) yield buffer.take();
  for (const predicates of sliceDeltas.keys())
    yield* matchQuads(tensor, { size: 1, predicates }, GraphScope.ALL, wanted);
}
