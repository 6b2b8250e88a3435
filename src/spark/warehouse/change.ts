/**
 * From a snapshot and a change to the next snapshot, which shares each predicate that lost no quad.
 * A shuffle of quads costs many times one of their hashes, so hashes are asked first wherever they can
 * prove a join needless. A collision only brings the join back.
 */
import type { Term } from '../../rdf/term.js';
import { sameTerms } from '../sql/same-terms.js';
import { list, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { changeGraphs, type GraphChange } from './graph-change.js';
import { assemble, countPredicates, writeSegment } from './segments.js';
import {
  nameOfSegment,
  sizeOf,
  withoutPredicates,
  type Segment,
  type SparkSnapshot,
} from './snapshot.js';

/** A quad that is both added and removed stays. */
export interface Change {
  /** Is applied first. The rest neither adds a quad that this removes, nor removes one that this adds. */
  graphs?: GraphChange;
  /** A SELECT of s, p, o and g, which may repeat a quad. */
  added?: Sql;
  /** Likewise, but only of quads of the snapshot. */
  removed?: Sql;
  /** A condition on s, p, o and g. Removing by it takes no join. */
  removedIf?: Sql;
  /** Says that `added` and `removed` cost less to compute again than to write out. */
  isCheap?: boolean;
  /** Says that no graph is filled or emptied, which saves counting them in all of the data. */
  keepsGraphs?: boolean;
}

export interface Changed {
  snapshot: SparkSnapshot;
  /** Quads that were missing, and quads that are no longer there. */
  added: number;
  removed: number;
}

/** Quads that are cheap to read again, and the rows of each of their predicates. */
export interface Staged {
  quads: Sql;
  counts: ReadonlyMap<Term, number>;
}

interface Removal {
  /** For each predicate that loses quads, at least how many. */
  counts: ReadonlyMap<Term, number>;
  /** Selects what it leaves of a SELECT of the snapshot's quads, which have these predicates. */
  from(quads: Sql, predicates: Term[]): Sql;
}

const HASH = 'xxhash64(s, p, o, g)';

export async function applyChange(
  snapshot: SparkSnapshot,
  change: Change,
  workspace: Workspace,
): Promise<Changed> {
  if (change.graphs) {
    const first = await changeGraphs(snapshot, change.graphs, workspace);
    const rest = await applyChange(first.snapshot, { ...change, graphs: undefined }, workspace);
    return { ...rest, added: first.added + rest.added, removed: first.removed + rest.removed };
  }
  const stage = async (select: Sql) =>
    `SELECT s, p, o, g FROM ${change.isCheap ? `(${select})` : await workspace.materialize(select)}`;
  const removals: Removal[] = [];
  if (change.removed) removals.push(await removalOf(await stage(change.removed), workspace));
  if (change.removedIf) removals.push(await removalIf(change.removedIf, snapshot, workspace));
  const quads = change.added && (await stage(change.added));
  const added = quads ? { quads, counts: await countPredicates(quads, workspace) } : undefined;
  const namedGraphs = change.keepsGraphs ? snapshot.namedGraphs : undefined;
  return apply(snapshot, { added, removals, namedGraphs }, workspace);
}

/** `removed` has only quads of the snapshot, and none twice. */
export function applyStaged(
  source: SparkSnapshot,
  { added, removed }: { added?: Staged; removed?: Staged },
  workspace: Workspace,
): Promise<Changed> {
  return apply(source, { added, removals: removed ? [removing(removed)] : [] }, workspace);
}

async function apply(
  source: SparkSnapshot,
  { added, removals, namedGraphs }: { added?: Staged; removals: Removal[]; namedGraphs?: number },
  workspace: Workspace,
): Promise<Changed> {
  const { layout } = source.data;
  const stored = (predicates: Term[]) => `SELECT * FROM ${source.quads(predicates)}`;
  const repeated = added ? await mayRepeat(added, source, workspace) : [];

  const losing = new Set(removals.flatMap(({ counts }) => [...counts.keys()]));
  const isEmptied = (predicate: Term) =>
    removals.some(({ counts }) => counts.get(predicate) === source.predicates.get(predicate));
  const thinned = [...losing].filter((predicate) => !isEmptied(predicate));
  const restored = repeated.filter((predicate) => losing.has(predicate));
  let left = removals.reduce((quads, removal) => removal.from(quads, thinned), stored(thinned));
  if (added && restored.length > 0) {
    const again = among(added.quads, restored);
    left = `(${left}) UNION ALL (${joined(again, 'SEMI', stored(restored))})`;
  }
  const expected = new Map([...thinned, ...restored].map((p) => [p, source.predicates.get(p)!]));
  const kept = await writeSegment(left, expected, layout, workspace);

  let fresh: Segment[] = [];
  if (added) {
    const quads = repeated.length > 0 ? without(added.quads, stored(repeated)) : added.quads;
    fresh = await writeSegment(quads, added.counts, layout, workspace);
  }
  const before = [...losing].reduce((sum, predicate) => sum + source.predicates.get(predicate)!, 0);
  const counts = { added: sizeOf(fresh), removed: before - sizeOf(kept) };
  if (counts.added + counts.removed === 0) return { snapshot: source, ...counts };
  const segments = [...withoutPredicates(source.data.segments, losing), ...kept, ...fresh];
  return {
    snapshot: await assemble({ ...source.data, segments }, workspace, namedGraphs),
    ...counts,
  };
}

async function removalOf(removed: Sql, workspace: Workspace): Promise<Removal> {
  const hashes = `SELECT DISTINCT p, ${HASH} FROM (${removed})`;
  return removing({ quads: removed, counts: await countPredicates(hashes, workspace) });
}

function removing({ quads, counts }: Staged): Removal {
  return { counts, from: (stored, predicates) => without(stored, among(quads, predicates)) };
}

async function removalIf(
  condition: Sql,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Removal> {
  return {
    counts: await countPredicates(
      `SELECT p FROM ${snapshot.quads()} WHERE ${condition}`,
      workspace,
    ),
    from: (quads) => `SELECT s, p, o, g FROM (${quads}) WHERE IF(${condition}, false, true)`,
  };
}

/** The predicates of which the snapshot may have an added quad already. */
async function mayRepeat(
  added: Staged,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Term[]> {
  const shared = [...added.counts.keys()].filter((predicate) => snapshot.predicates.has(predicate));
  if (shared.length === 0) return [];
  const rows = await workspace.rows<{ p: Term }>(`SELECT DISTINCT p
    FROM (SELECT p, ${HASH} AS hash FROM (${among(added.quads, shared)}))
    JOIN (SELECT ${HASH} AS hash FROM ${snapshot.quads(shared)}) USING (hash)`);
  return rows.map(({ p }) => p);
}

/** How many quads of one snapshot a later one lacks. Only the segments that it does not share are read. */
export async function countRemoved(
  before: SparkSnapshot,
  after: SparkSnapshot,
  workspace: Workspace,
): Promise<number> {
  const kept = new Map(
    after.data.segments.map((segment) => [nameOfSegment(segment), segment.counts]),
  );
  const predicates = before.data.segments.flatMap((segment) => {
    const shared = kept.get(nameOfSegment(segment));
    return Object.keys(segment.counts).filter((predicate) => !shared?.[predicate]);
  });
  const [earlier, later] = [before, after].map((each) => `SELECT * FROM ${each.quads(predicates)}`);
  const [{ quads }] = await workspace.rows<{ quads: number }>(
    `SELECT count(*) AS quads FROM (${without(earlier, later)})`,
  );
  return quads;
}

export const alsoIn = (quads: Sql, others: Sql): Sql => joined(quads, 'SEMI', others);

export function without(quads: Sql, others: Sql): Sql {
  return joined(quads, 'ANTI', others);
}

function joined(quads: Sql, kind: 'SEMI' | 'ANTI', others: Sql): Sql {
  const pairs = ['s', 'p', 'o', 'g'].map((name): [Sql, Sql] => [`a.${name}`, `b.${name}`]);
  return `SELECT s, p, o, g FROM (${quads}) a LEFT ${kind} JOIN (${others}) b ON ${sameTerms(...pairs)}`;
}

function among(quads: Sql, predicates: Term[]): Sql {
  return `SELECT * FROM (${quads}) WHERE p IN ${list(predicates)}`;
}
