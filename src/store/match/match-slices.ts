/** Looks probes up in one slice after another, and gathers their matches in one buffer. */
import { checkBudget } from '../../runtime/budget.js';
import { repeat } from '../../runtime/memory/buffers.js';
import { cutMasked } from '../delta/mask.js';
import type { SliceDelta } from '../delta/slice-delta.js';
import type { GraphScope } from '../quads/graph-scope.js';
import { locate } from './locate.js';
import { MatchBuffer, sourceOf, type Sieve } from './match-buffer.js';
import type { Probes, Matches, Pace, Wanted } from './matches.js';
import { thresholds } from '../../runtime/thresholds.js';
import { route } from '../placement/route.js';
import { noteVisit } from '../placement/shard-visits.js';
import { siftRanges } from './sift.js';
import type { Leading, Slice } from '../quads/slice.js';

export class Search {
  /** With the graph that the scope implies. */
  readonly probes: Probes;
  readonly buffer: MatchBuffer;
  private readonly leading: Leading;

  constructor(
    private readonly given: Probes,
    private readonly scope: GraphScope,
    wanted: Wanted,
    pace: Pace,
  ) {
    const { size, subjects, predicates, objects, graphs, part } = given;
    const implied = graphs ?? (scope.only === undefined ? undefined : repeat(scope.only, size));
    this.probes = { size, subjects, predicates, objects, graphs: implied, part };
    this.buffer = new MatchBuffer(wanted, pace);
    // Where nothing is bound, what is wanted comes sorted.
    this.leading =
      !subjects && (objects || (wanted.objects && !wanted.subjects)) ? 'object' : 'subject';
  }

  /**
   * Handles a slice that is tiny or has no match, as most of many slices are, at little cost. False
   * if it must be visited.
   */
  settlesCheaply(slice: Slice): boolean {
    const { size, subjects, objects, graphs, part } = this.given;
    if (size > 1 || size === 0) return false;
    const graph = this.probes.graphs?.[0];
    if (graph !== undefined && !slice.mayHaveGraph(graph)) return true;
    const runs = slice.by(this.leading);
    const term = (subjects ?? objects)?.[0];
    if (term !== undefined) return lacks(slice, this.leading, term);
    // A large slice is cut into parts by its ids.
    if (graphs || (part && slice.size >= thresholds.cutSliceRows)) return false;
    if (part && slice.predicate % part.count !== part.index) return true;
    const whole = runs.find((run) => run.size === slice.size);
    if (!whole) return false;
    const source = sourceOf(slice, whole);
    const isTaken = this.scope.takesAll(slice)
      ? this.buffer.takesWhole(source, slice.size)
      : graph !== undefined && this.buffer.takesGraph(source, graph);
    if (!isTaken) return false;
    noteVisit(runs.indexOf(whole), 1);
    return true;
  }

  /** The matches of these probes in a stored slice and its slice delta. */
  *visit(
    stored: Slice | undefined,
    sliceDelta: SliceDelta | undefined,
    rows: Uint32Array,
  ): Generator<Matches> {
    const { probes, scope } = this;
    for (const slice of sliceDelta ? [stored, sliceDelta.slice] : [stored]) {
      if (!slice) continue;
      checkBudget();
      let { part } = probes;
      if (part && probes.predicates === undefined && slice.size < thresholds.cutSliceRows) {
        if (slice.predicate % part.count !== part.index) continue;
        part = undefined;
      }
      const admitted = inScope(slice, rows, this.given, scope);
      for (const [shard, own] of route(admitted, probes, slice.placement)) {
        if (slice === stored) noteVisit(shard, own.length);
        const { run, keys, ranges, isSifted } = locate(
          slice,
          shard,
          this.leading,
          own,
          probes,
          part,
        );
        let left =
          sliceDelta && slice === stored
            ? cutMasked(sliceDelta, run, keys, own, ranges)
            : { probes: own, ranges };
        let sieve: Sieve | undefined;
        if (isSifted) left = siftRanges(run, probes.graphs!, left);
        else if (!probes.graphs && !scope.takesAll(slice))
          sieve = (row) => scope.admits(row, run.graphs!, run.subjects, run.objects);
        yield* this.buffer.collect(sourceOf(slice, run), left.probes, left.ranges, sieve);
      }
    }
  }
}

function lacks(slice: Slice, leading: Leading, term: number): boolean {
  const runs = slice.by(leading);
  const home = slice.shardWith(leading, term);
  for (let shard = 0; shard < runs.length; shard++) {
    if (home < runs.length && shard !== home) continue;
    noteVisit(shard, 1);
    const run = runs[shard];
    if (run.keys[0][run.seek(term)] === term) return false;
  }
  return true;
}

/** The probes whose graph is in scope and may occur in the slice. */
function inScope(
  slice: Slice,
  rows: Uint32Array,
  { graphs }: Probes,
  scope: GraphScope,
): Uint32Array {
  const { onlyGraph } = slice;
  if (onlyGraph !== undefined && !scope.has(onlyGraph)) return rows.subarray(0, 0);
  if (!graphs) return rows;
  const fits = (row: number) =>
    onlyGraph === undefined ? scope.has(graphs[row]) : graphs[row] === onlyGraph;
  for (let i = 0; i < rows.length; i++) if (!fits(rows[i])) return rows.filter(fits);
  return rows;
}
