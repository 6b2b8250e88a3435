import type { TableDescription } from '../../../formats/tables/description.js';
import { writeDescription } from '../../../formats/tables/rdf/schema-triples.js';
import type { Term } from '../../../rdf/term.js';
import { FragmentBuilder } from '../../../store/change/fragment.js';
import type { GroupedQuads } from '../../../store/change/quad-list.js';
import { DEFAULT_GRAPH as DEFAULT_ID } from '../../../store/quads/slice.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { DEFAULT_GRAPH } from '../../warehouse/snapshot.js';

export const QUAD = ['s', 'p', 'o', 'g'];

/** The quads that put these descriptions in place of those of the `outline`, and also into `graph`. */
export function describeTables(
  outline: Snapshot,
  tables: TableDescription[],
  graph?: Term,
): { added: Term[][]; removed: Term[][] } {
  const builder = new FragmentBuilder(outline.dictionary.fork());
  const { dictionary } = builder;
  const id =
    graph === DEFAULT_GRAPH ? DEFAULT_ID : graph === undefined ? graph : dictionary.intern(graph);
  for (const table of tables) writeDescription(outline, builder, table, id);
  const termOf = (term: number) => (term === DEFAULT_ID ? DEFAULT_GRAPH : dictionary.term(term));
  const quadsOf = ({ predicates, starts, columns: [subjects, objects, graphs] }: GroupedQuads) =>
    [...predicates].flatMap((predicate, i) =>
      Array.from(subjects.subarray(starts[i], starts[i + 1]), (subject, at) =>
        [subject, predicate, objects[starts[i] + at], graphs[starts[i] + at]].map(termOf),
      ),
    );
  const fragment = builder.finish();
  const added = quadsOf(fragment.added);
  const staying = new Set(added.map(String));
  return { added, removed: quadsOf(fragment.removed).filter((quad) => !staying.has(String(quad))) };
}
