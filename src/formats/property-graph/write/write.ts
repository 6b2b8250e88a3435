/** Chooses the writer of a property graph format. */
import type { Term } from '../../../rdf/term.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { EXPORT_FORMATS, type PropertyGraphFormat } from '../../formats.js';
import type { ByteWriter } from '../../write/byte-writer.js';
import { GraphView } from './graph-view.js';
import { Names } from '../names.js';

export interface PropertyGraphOptions {
  format: PropertyGraphFormat;
  base?: string;
  rawCsv?: boolean;
}

type Writer = (view: GraphView, out: ByteWriter, raw: boolean) => Iterable<void>;

const WRITERS: Record<PropertyGraphFormat, () => Promise<Writer>> = {
  graphml: async () => (await import('./graphml.js')).writeGraphml,
  'neo4j-nodes': async () => (await import('./csv.js')).writeNodes,
  'neo4j-edges': async () => (await import('./csv.js')).writeEdges,
};

/** What writes all graphs or just one, which may be `default`, in short steps. What the format cannot hold is refused at once. */
export async function propertyGraphWriter(
  snapshot: Snapshot,
  graph: Term | undefined,
  { format, base, rawCsv = false }: PropertyGraphOptions,
): Promise<(out: ByteWriter) => Iterable<void>> {
  const write = await WRITERS[format]();
  const view = new GraphView(snapshot, new Names(base), graph, EXPORT_FORMATS[format].title);
  return (out) => write(view, out, rawCsv);
}
