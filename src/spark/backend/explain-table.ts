/**
 * The SPARQL of a table is written for the data as it is, down to which graphs hold which triples. So the
 * embedded engine writes it, from a copy of a dataset that is small enough for that.
 */
import { parseTable, type TableInput } from '../../olap/table/planning/request.js';
import { applyFragments } from '../../store/change/apply.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import { EMPTY_SNAPSHOT, Snapshot } from '../../store/snapshot.js';
import { textsOf } from '../connect/arrow.js';
import { streamRows } from '../stream-rows.js';
import { notOffered, type SparkEngine } from './engine.js';
import type { Lease } from './lease.js';
import { idsOf } from './write-rows.js';

const MOST_COPIED = 1_000_000;

export async function explainTable(
  request: TableInput,
  engine: SparkEngine,
  { snapshot, workspace }: Lease,
): Promise<string> {
  parseTable(request);
  if (snapshot.size > MOST_COPIED) {
    const what = `The SPARQL of a table, in a dataset of more than ${MOST_COPIED} quads,`;
    throw notOffered(what, 'Ask for the table itself, or explain it without Spark.');
  }
  const empty = new Snapshot({ ...EMPTY_SNAPSHOT, prefixes: snapshot.prefixes });
  const builder = new FragmentBuilder(empty.dictionary.fork());
  const quads = `SELECT s, p, o, g FROM ${snapshot.quads()}`;
  for await (const batch of streamRows(quads, workspace, snapshot.size)) {
    const [s, p, o, g] = batch.names.map((_, i) => idsOf(textsOf(batch, i), builder.dictionary));
    s.forEach((subject, row) => builder.added.push(subject, p[row], o[row], g[row]));
  }
  const copy = applyFragments(empty, [builder.finish()], 1, 'subject').snapshot;
  const options = { snapshot: copy, signal: workspace.signal, limited: true };
  return engine.parsers().run('explainTable', request, options);
}
