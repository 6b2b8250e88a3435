/** The segments of a snapshot after some of its graphs have been dropped or renamed. */
import type { Term } from '../../rdf/term.js';
import { list, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { Census } from './census.js';
import { composed, newGraphTable } from './graph-table.js';
import { writeSegment } from './segments.js';
import {
  DEFAULT_GRAPH,
  sizeOf,
  withoutPredicates,
  type Segment,
  type SparkSnapshot,
} from './snapshot.js';
import type { Table } from './table.js';

/** A source's quads leave it, and go to each of its different targets, if it has any. No target is a source. */
export type Moves = ReadonlyMap<Term, readonly Term[]>;

/** A segment that keeps less of its quads is written anew, which spares every query the rest. */
const LEAST_SHARE_KEPT = 1 / 16;

/** What the moves make of a segment that they touch. */
interface Tally {
  counts: Segment['counts'];
  renames: boolean;
}

/** `departed` counts the sources' quads, and `repeated` are the predicates that were written anew. */
export async function moveGraphs(
  source: SparkSnapshot,
  moves: Moves,
  census: Census,
  workspace: Workspace,
): Promise<{ segments: Segment[]; departed: number; repeated: Term[] }> {
  const { tallies, departed } = tally(moves, census);
  const pairs = [...moves].flatMap(([graph, targets]) =>
    (targets.length > 0 ? targets : [null]).map((target) => ({ graph, target })),
  );
  const view = await workspace.upload({
    source: pairs.map(({ graph }) => graph),
    target: pairs.map(({ target }) => target),
  });
  const draft = source.with(await moved(source, view, tallies, workspace));
  const repeated = await mayRepeat(draft, meeting(moves, census), view, workspace);
  const expected = new Map(repeated.map((p) => [p, draft.predicates.get(p)!]));
  const quads = `SELECT * FROM ${draft.quads(repeated)}`;
  const distinct = await writeSegment(quads, expected, source.data.layout, workspace);
  const segments = [...withoutPredicates(draft.data.segments, repeated), ...distinct];
  return { segments, departed, repeated };
}

function tally(moves: Moves, census: Census) {
  const tallies = new Map<Segment, Tally>();
  let departed = 0;
  for (const [graph, targets] of moves) {
    const unnamed = Number(targets.includes(DEFAULT_GRAPH)) - Number(graph === DEFAULT_GRAPH);
    for (const { segment, predicate, quads } of census.entriesOf(graph)) {
      const own = tallies.get(segment) ?? {
        counts: structuredClone(segment.counts),
        renames: false,
      };
      tallies.set(segment, own);
      own.counts[predicate][0] += quads * (targets.length - 1);
      own.counts[predicate][1] += quads * unnamed;
      own.renames ||= targets.length > 0;
      departed += quads;
    }
  }
  return { tallies, departed };
}

/** Where graphs meet, these segments may show a quad twice. */
async function moved(
  source: SparkSnapshot,
  moves: Sql,
  tallies: Map<Segment, Tally>,
  workspace: Workspace,
): Promise<Segment[]> {
  const successors = new Map<string | undefined, Table>();
  const segments: Segment[] = [];
  for (const segment of source.data.segments) {
    const own = tallies.get(segment);
    if (!own) {
      segments.push(segment);
      continue;
    }
    const { counts } = own;
    const emptied = Object.keys(counts).filter((predicate) => counts[predicate][0] === 0);
    const left = withoutPredicates([{ ...segment, counts }], emptied).at(0);
    if (!left) continue;

    const earlier = segment.graphs;
    let table = successors.get(earlier?.table.name);
    if (!table) {
      successors.set(earlier?.table.name, (table = newGraphTable()));
      await workspace.write(table, composed(earlier, moves));
    }
    const renames = earlier?.renames === true || own.renames;
    const next = source.with([{ ...left, graphs: { table, renames } }]);
    const [all, { layout }] = [`SELECT * FROM ${next.quads()}`, source.data];
    segments.push(
      ...(next.size < sizeOf([segment]) * LEAST_SHARE_KEPT
        ? await writeSegment(all, next.predicates, layout, workspace)
        : next.data.segments),
    );
  }
  return segments;
}

/** The predicates that some target gets from two graphs, itself included. */
function meeting(moves: Moves, census: Census): Term[] {
  const predicatesOf = (graph: Term) =>
    new Set(Array.from(census.entriesOf(graph), ({ predicate }) => predicate));
  const held = new Map<Term, Set<Term>>();
  const met = new Set<Term>();
  for (const [graph, targets] of moves) {
    for (const target of targets) {
      const own = held.get(target) ?? predicatesOf(target);
      held.set(target, own);
      for (const predicate of predicatesOf(graph)) (own.has(predicate) ? met : own).add(predicate);
    }
  }
  return [...met];
}

/** Those of the predicates of which a target may have a quad twice. Only hashes are shuffled. */
async function mayRepeat(
  draft: SparkSnapshot,
  predicates: Term[],
  moves: Sql,
  workspace: Workspace,
): Promise<Term[]> {
  if (predicates.length === 0) return [];
  const repeats = `SELECT /*+ BROADCAST(moves) */ hash(p) AS kind
    FROM ${draft.quads(predicates)} SEMI JOIN ${moves} moves ON g = target
    GROUP BY xxhash64(s, o, g), kind HAVING count(*) > 1`;
  const rows = await workspace.rows<{ p: Term }>(`SELECT /*+ BROADCAST(named) */ p
    FROM (SELECT DISTINCT kind FROM (${repeats}))
    JOIN (SELECT explode(array${list(predicates)}) AS p) named ON kind = hash(p)`);
  return rows.map(({ p }) => p);
}
