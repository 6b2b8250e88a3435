/** Reading the graphs that describe the cube. */
import type { Term } from '../../rdf/term.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Links } from './links.js';
import { META_GRAPHS } from './vocabulary.js';

/** Those that hold a quad. */
export function metaGraphs({ dictionary, tensor }: Snapshot): number[] {
  return META_GRAPHS.map((graph) => dictionary.find(graph)).filter(
    (graph) => graph !== 0 && tensor.graphSize(graph) > 0,
  );
}

/** From subject to object, the meta statements with one of these predicates and, if given, object. */
export function metaLinks(snapshot: Snapshot, predicates: Term[], object?: Term): Links {
  return new Links(...metaPairs(snapshot, predicates, object));
}

/** The same statements as two columns, in no order. One that both meta graphs hold may come twice. */
export function metaPairs(
  snapshot: Snapshot,
  predicates: Term[],
  object?: Term,
): [subjects: Uint32Array, objects: Uint32Array] {
  const { dictionary, tensor } = snapshot;
  const meta = metaGraphs(snapshot);
  const [sources, targets] = [new IdList(), new IdList()];
  for (const predicate of meta.length > 0 ? predicates : []) {
    const probes = {
      size: 1,
      predicates: dictionary.find(predicate),
      objects: object ? Uint32Array.of(dictionary.find(object)) : undefined,
    };
    const slice = tensor.slice(probes.predicates);
    if (!object && slice && meta.includes(slice.onlyGraph ?? -1)) {
      for (const list of [sources, targets]) list.reserve(slice.size);
    }
    for (const { subjects, objects } of matchQuads(tensor, probes, GraphScope.of(meta), {
      subjects: true,
      objects: true,
    })) {
      sources.append(subjects);
      targets.append(objects);
    }
  }
  return [sources.view(), targets.view()];
}
