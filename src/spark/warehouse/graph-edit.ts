/** Writing a few small graphs anew, as a segment of their own. */
import type { Term } from '../../rdf/term.js';
import { list, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { Census } from './census.js';
import { schemaOf } from './schemas.js';
import { writeTable } from './segments.js';
import type { Segment, SparkSnapshot } from './snapshot.js';

export interface GraphEdit {
  /** Named graphs. */
  graphs: readonly Term[];
  /** A condition on s, p, o and g. */
  removedIf: Sql;
  /** A SELECT of distinct quads of those graphs, and their predicates. */
  added?: { quads: Sql; predicates: Term[] };
}

export interface Edited {
  segments: Segment[];
  /** The graphs that still have a quad. */
  filled: Set<Term>;
  /** The quads that the graphs have both before and after. */
  stayed: number;
}

export async function editGraphs(
  source: SparkSnapshot,
  { graphs, removedIf, added }: GraphEdit,
  census: Census,
  workspace: Workspace,
): Promise<Edited> {
  const expected = new Map(added?.predicates.map((predicate) => [predicate, 0]));
  for (const graph of graphs)
    for (const { predicate, quads } of census.entriesOf(graph))
      expected.set(predicate, (expected.get(predicate) ?? 0) + quads);
  if (expected.size === 0) return { segments: [], filled: new Set(), stayed: 0 };

  const old = (predicates: Term[]) =>
    `SELECT * FROM ${source.quads(predicates)} WHERE g IN ${list(graphs)}`;
  const kept = `${old([...expected.keys()])} AND NOT (${removedIf})`;
  const quads = added ? `${kept} UNION ALL ${added.quads}` : kept;
  const table = await writeTable(quads, expected, source.data.layout, workspace, {
    size: source.size,
  });

  // The row without a predicate counts the added quads that are new.
  const fresh = added
    ? `UNION ALL SELECT NULL, NULL, count(*)
      FROM (${added.quads}) ANTI JOIN (${old(added.predicates)}) USING (s, p, o, g)`
    : '';
  const rows = await workspace.rows<{ p: Term | null; g: Term; size: number }>(
    `SELECT p, g, count(*) AS size FROM (${schemaOf(table).scan(table)}) GROUP BY p, g ${fresh}`,
  );
  const [counts, filled]: [Segment['counts'], Set<Term>] = [{}, new Set()];
  let stayed = 0;
  for (const { p, g, size } of rows) {
    stayed += p === null ? -size : size;
    if (p === null) continue;
    (counts[p] ??= [0, 0])[0] += size;
    filled.add(g);
  }
  return { segments: filled.size > 0 ? [{ table, counts, hidden: [] }] : [], filled, stayed };
}
