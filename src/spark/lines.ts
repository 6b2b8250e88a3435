/** Statements whose rows are the lines of a document. */
import { text, type Sql } from './sql/text.js';
import { without } from './warehouse/change.js';
import { DEFAULT_GRAPH, nameOfSegment, type SparkSnapshot } from './warehouse/snapshot.js';

const END = text('.\n');
const GRAPH = `nullif(g, ${text(DEFAULT_GRAPH)})`;

/** N-Quads, of a SELECT of s, p, o and, with `hasGraphs`, g. */
export function quadLines(quads: Sql, hasGraphs: boolean): Sql {
  return `SELECT concat_ws(' ', s, p, o, ${hasGraphs ? GRAPH : 'NULL'}, ${END}) AS line FROM (${quads})`;
}

/** The changes of an RDF Patch. No quad is both deleted and added, so their order is free. */
export function patchLines(before: SparkSnapshot, after: SparkSnapshot): Sql {
  const tablesOf = ({ data }: SparkSnapshot, predicate: string) =>
    data.segments.flatMap((one) => (predicate in one.counts ? nameOfSegment(one) : [])).join();
  const touched = [...new Set([...before.predicates.keys(), ...after.predicates.keys()])].filter(
    (predicate) => tablesOf(before, predicate) !== tablesOf(after, predicate),
  );
  const [old, next] = [before, after].map((each) => `SELECT * FROM ${each.quads(touched)}`);
  const changes = (letter: string, quads: Sql) =>
    `SELECT concat('${letter} ', line) AS line FROM (${quadLines(quads, true)})`;
  return `${changes('D', without(old, next))} UNION ALL ${changes('A', without(next, old))}`;
}
