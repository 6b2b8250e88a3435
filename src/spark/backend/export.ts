import { isLineFormat, isRdfFormat, RDF_FORMATS } from '../../formats/formats.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { tripleTermRefusal } from '../../formats/write/triple-terms.js';
import { isTripleTermSql } from '../expressions/term-parts.js';
import { quadLines } from '../lines.js';
import { streamRows } from '../stream-rows.js';
import { graphExists, quadsIn } from '../warehouse/graphs.js';
import type { ExportOptions } from '../../engine/query/export-options.js';
import { graphName } from '../../engine/graph-term.js';
import type { Output } from '../../engine/query/output/output.js';
import { notOffered } from './engine.js';
import type { Lease } from './lease.js';
import { SparkOutput } from './output.js';
import { copyLines, writeQuads } from './write-rows.js';

export const hasGraph = (graph: string, { snapshot, workspace }: Lease): Promise<boolean> =>
  graphExists(graph, snapshot, workspace);

export async function requireGraph(graph: string, lease: Lease): Promise<void> {
  if (!(await hasGraph(graph, lease)))
    throw new QuadcubeError('not-found', `There is no graph ${graph}.`);
}

export async function exportQuads(options: ExportOptions, lease: Lease): Promise<Output> {
  const { snapshot, workspace } = lease;
  const graph = options.graph === undefined ? undefined : graphName(options.graph);
  const { format = graph ? 'turtle' : 'nquads' } = options;
  if (!isRdfFormat(format))
    throw notOffered('Writing a property graph', 'Ask for an RDF syntax instead.');
  const { title, mediaType, quads: carriesGraphs } = RDF_FORMATS[format];
  if (graph) await requireGraph(graph, lease);
  else if (snapshot.namedGraphs > 0 && !carriesGraphs) {
    const advice = 'Ask for N-Quads, TriG or JSON-LD, or for one graph.';
    throw new QuadcubeError('invalid', `${title} cannot carry named graphs. ${advice}`);
  }

  const [quads, size] = graph
    ? [`SELECT s, p, o FROM (${quadsIn(snapshot, graph)})`]
    : [`SELECT s, p, o, g FROM ${snapshot.quads()}`, snapshot.size];
  if (format === 'jsonld') {
    const nested = `SELECT o FROM (${quads}) WHERE ${isTripleTermSql('o')} LIMIT 1`;
    for (const { o } of await workspace.rows<{ o: string }>(nested))
      throw tripleTermRefusal(title, o);
  }
  const chunks = isLineFormat(format)
    ? copyLines(streamRows(quadLines(quads, !graph), workspace, size))
    : writeQuads(streamRows(quads, workspace, size), format, snapshot.prefixes);
  return SparkOutput.open(mediaType, chunks, lease);
}
