/** Dropping and renaming whole graphs, which reads little more than the columns `p` and `g`. */
import type { Term } from '../../rdf/term.js';
import { list, text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { composed, newGraphTable } from './graph-table.js';
import { assemble, writeSegment } from './segments.js';
import {
  DEFAULT_GRAPH,
  sizeOf,
  SparkSnapshot,
  withoutPredicates,
  type Segment,
} from './snapshot.js';
import type { Table } from './table.js';

export interface GraphChange {
  /**
   * A small relation of `source` and `target`. A source's quads leave it, and go to
   * each of its targets, or nowhere if that is NULL. No target is a source.
   */
  moves: Sql;
  /** Other graphs, which are small. `edit` makes a SELECT of their new quads from one of the old. */
  edited?: { graphs: readonly Term[]; edit(quads: Sql): Sql };
}

/** A segment that keeps less of its quads is written anew, which spares every query the rest. */
const LEAST_SHARE_KEPT = 1 / 16;

/** What the moves do to one predicate of one segment. */
interface Tally {
  segment: number;
  p: Term;
  quads: number;
  unnamed: number;
  departed: number;
  arrived: number;
}

/** What one half of a change leaves, and its share of the count of removed quads. */
interface Part {
  segments: Segment[];
  removed: number;
}

export async function changeGraphs(
  source: SparkSnapshot,
  change: GraphChange,
  workspace: Workspace,
): Promise<{ snapshot: SparkSnapshot; added: number; removed: number }> {
  // Most of their jobs are too small to keep a cluster busy. Neither may outlive a failure of the other.
  const halves = [moveGraphs(source, change, workspace), editGraphs(source, change, workspace)];
  await Promise.allSettled(halves);
  const [moves, edits] = await Promise.all(halves);
  if (moves.removed === 0 && edits.segments.length === 0)
    return { snapshot: source, added: 0, removed: 0 };
  const segments = [...moves.segments, ...edits.segments];
  const snapshot = await assemble({ ...source.data, segments }, workspace);
  const removed = moves.removed + edits.removed;
  return { snapshot, added: snapshot.size - source.size + removed, removed };
}

/** The edited graphs go here too, to come back as a segment of their own. */
async function moveGraphs(
  source: SparkSnapshot,
  { moves: given, edited }: GraphChange,
  workspace: Workspace,
): Promise<Part> {
  const hidden = edited ? ` UNION ALL SELECT explode(array${list(edited.graphs)}), NULL` : '';
  const moves = `(SELECT DISTINCT source, target FROM ${given}${hidden})`;
  const tallies = await tally(source, moves, workspace);
  const segments = await moved(source, moves, tallies, workspace);
  const draft = new SparkSnapshot({ ...source.data, segments });
  const arriving = tallies.filter(({ arrived }) => arrived > 0).map(({ p }) => p);
  const repeated = await mayRepeat(draft, arriving, moves, workspace);
  const expected = new Map(repeated.map((p) => [p, draft.predicates.get(p)!]));
  const quads = `SELECT * FROM ${draft.quads(repeated)}`;
  const distinct = await writeSegment(quads, expected, source.data.layout, workspace);
  return {
    segments: [...withoutPredicates(segments, repeated), ...distinct],
    removed: tallies.reduce((sum, { departed }) => sum + departed, 0),
  };
}

/** Its `removed` is negative: it takes back the quads that stay. */
async function editGraphs(
  source: SparkSnapshot,
  { moves, edited }: GraphChange,
  workspace: Workspace,
): Promise<Part> {
  if (!edited) return { segments: [], removed: 0 };
  const old = `SELECT * FROM ${await workspace.materialize(
    `SELECT * FROM ${source.quads()} WHERE g IN ${list(edited.graphs)}`,
  )}`;
  const quads = edited.edit(`${old} ANTI JOIN ${moves} moves ON g = source`);
  const rows = await workspace.rows<{ p: Term; size: number; stayed: number }>(
    `SELECT p, count(*) AS size, count(was) AS stayed FROM (SELECT DISTINCT * FROM (${quads}))
    LEFT JOIN (SELECT *, true AS was FROM (${old})) USING (s, p, o, g) GROUP BY p`,
  );
  const counts = new Map(rows.map(({ p, size }) => [p, size]));
  return {
    segments: await writeSegment(quads, counts, source.data.layout, workspace),
    removed: -rows.reduce((sum, { stayed }) => sum + stayed, 0),
  };
}

async function tally(source: SparkSnapshot, moves: Sql, workspace: Workspace): Promise<Tally[]> {
  if (source.size === 0) return [];
  const sizes = source.data.segments.map(
    (segment, i) => `SELECT ${i} AS segment, p, g, count(*) AS size
      FROM ${only(segment, source).quads()} GROUP BY p, g`,
  );
  const unnamed = text(DEFAULT_GRAPH);
  const fates = `SELECT source, count(target) AS targets, count_if(target = ${unnamed}) AS defaults
    FROM ${moves} GROUP BY source`;
  return workspace.rows<Tally>(`SELECT /*+ BROADCAST(fates) */ segment, p,
      sum(size * coalesce(targets, 1)) AS quads,
      sum(size * coalesce(defaults, int(g = ${unnamed}))) AS unnamed,
      sum(IF(source IS NULL, 0, size)) AS departed, sum(size * coalesce(targets, 0)) AS arrived
    FROM (${sizes.join(' UNION ALL ')}) LEFT JOIN (${fates}) fates ON g = source GROUP BY segment, p`);
}

const only = (segment: Segment, { data }: SparkSnapshot) =>
  new SparkSnapshot({ ...data, segments: [segment] });

/** The segments after the moves. Where graphs meet, they may show a quad twice. */
async function moved(
  source: SparkSnapshot,
  moves: Sql,
  tallies: Tally[],
  workspace: Workspace,
): Promise<Segment[]> {
  const successors = new Map<string | undefined, Table>();
  const segments: Segment[] = [];
  for (const [i, segment] of source.data.segments.entries()) {
    const own = tallies.filter((each) => each.segment === i);
    if (own.every(({ departed }) => departed === 0)) {
      segments.push(segment);
      continue;
    }
    const counts: Segment['counts'] = {};
    for (const { p, quads, unnamed } of own) counts[p] = [quads, unnamed];
    const emptied = own.filter(({ quads }) => quads === 0).map(({ p }) => p);
    const left = withoutPredicates([{ ...segment, counts }], emptied).at(0);
    if (!left) continue;

    const earlier = segment.graphs;
    let table = successors.get(earlier?.table.name);
    if (!table) {
      successors.set(earlier?.table.name, (table = newGraphTable()));
      await workspace.write(table, composed(earlier, moves));
    }
    const renames = earlier?.renames === true || own.some(({ arrived }) => arrived > 0);
    const next = only({ ...left, graphs: { table, renames } }, source);
    const [all, { layout }] = [`SELECT * FROM ${next.quads()}`, source.data];
    segments.push(
      ...(next.size < sizeOf([segment]) * LEAST_SHARE_KEPT
        ? await writeSegment(all, next.predicates, layout, workspace)
        : next.data.segments),
    );
  }
  return segments;
}

/** Those of the predicates of which a target may have a quad twice. Only hashes are shuffled. */
async function mayRepeat(
  draft: SparkSnapshot,
  predicates: Term[],
  moves: Sql,
  workspace: Workspace,
): Promise<Term[]> {
  if (predicates.length === 0) return [];
  const rows = await workspace.rows<{ p: Term }>(`SELECT DISTINCT p FROM (
    SELECT /*+ BROADCAST(moves) */ p FROM ${draft.quads(predicates)} SEMI JOIN ${moves} moves ON g = target
    GROUP BY xxhash64(s, o, g), p HAVING count(*) > 1)`);
  return rows.map(({ p }) => p);
}
