/** The quads of an RDF/JS `match`. */
import type { QuadPattern } from '../../engine/query/export-tasks.js';
import type { Output } from '../../engine/query/output/output.js';
import { RDF_FORMATS } from '../../formats/formats.js';
import { quadLines } from '../lines.js';
import { whereClause } from '../query/table.js';
import { text, type Sql } from '../sql/text.js';
import { streamRows } from '../stream-rows.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Lease } from './lease.js';
import { SparkOutput } from './output.js';
import { copyLines } from './write-rows.js';

function matching(pattern: QuadPattern, snapshot: SparkSnapshot): Sql {
  const { subject: s, predicate, object: o, graph: g } = pattern;
  const tests = Object.entries({ s, o, g }).flatMap(([column, term]) =>
    term === undefined ? [] : `${column} = ${text(term)}`,
  );
  return `SELECT * FROM ${snapshot.quads(predicate ? [predicate] : undefined)}${whereClause(tests)}`;
}

/** As N-Quads. */
export function writeMatches(pattern: QuadPattern, lease: Lease): Promise<Output> {
  const lines = streamRows(quadLines(matching(pattern, lease.snapshot), true), lease.workspace);
  return SparkOutput.open(RDF_FORMATS.nquads.mediaType, copyLines(lines), lease);
}

/** The manifest knows the quads of each predicate, which spares a job for a query engine's estimates. */
export async function countMatches(
  pattern: QuadPattern,
  { snapshot, workspace }: Lease,
): Promise<number> {
  const { subject, predicate, object, graph } = pattern;
  if ((subject ?? object ?? graph) === undefined)
    return predicate ? (snapshot.predicates.get(predicate) ?? 0) : snapshot.size;
  const [{ quads }] = await workspace.rows<{ quads: number }>(
    `SELECT count(*) AS quads FROM (${matching(pattern, snapshot)})`,
  );
  return quads;
}
