/** What a dataset says about its tables, beside their rows. */
import { iri, literal, type Term } from '../../../rdf/term.js';
import { qc, rdfs } from '../../../rdf/vocabulary.js';
import type { FragmentBuilder } from '../../../store/change/fragment.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../store/match/match.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import type { Snapshot } from '../../../store/snapshot.js';
import type { TableDescription } from '../description.js';

/** Equal descriptions have equal texts. */
export function textOfDescription(table: TableDescription): string {
  return JSON.stringify(table, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** The default graph, unless the table was loaded only into others. */
export function graphOfDescription(
  { dictionary, tensor }: Snapshot,
  table: TableDescription,
): number {
  const subjects = Uint32Array.of(dictionary.find(iri(table.class)));
  const probes = { size: 1, subjects, predicates: dictionary.find(iri(qc.table)) };
  let least = Infinity;
  for (const { graphs } of matchQuads(tensor, probes, GraphScope.ALL, { graphs: true }))
    least = Math.min(least, ...graphs);
  return least === Infinity ? DEFAULT_GRAPH : least;
}

/** Puts the description in place of the stored one, wherever that is, and also into `graph`. */
export function writeDescription(
  snapshot: Snapshot,
  { dictionary, added, removed }: FragmentBuilder,
  table: TableDescription,
  graph?: number,
): void {
  const [subject, predicate, text] = [
    iri(table.class),
    iri(qc.table),
    literal(textOfDescription(table)),
  ].map((term) => dictionary.intern(term));
  const probes = { size: 1, subjects: Uint32Array.of(subject), predicates: predicate };
  const wanted = { objects: true, graphs: true };
  for (const { objects, graphs } of matchQuads(snapshot.tensor, probes, GraphScope.ALL, wanted)) {
    objects.forEach((object, i) => {
      removed.push(subject, predicate, object, graphs[i]);
      added.push(subject, predicate, text, graphs[i]);
    });
  }
  if (graph === undefined) return;
  added.push(subject, predicate, text, graph);
  const label = (node: Term, name: string) =>
    added.push(
      dictionary.intern(node),
      dictionary.intern(iri(rdfs.label)),
      dictionary.intern(literal(name)),
      graph,
    );
  label(iri(table.class), table.name);
  for (const { property, header } of table.columns) label(iri(property), header);
}
