import { iri } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Fragment } from '../../../store/change/fragment.js';
import { Dictionary } from '../../../store/dictionary/dictionary.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../store/match/match.js';
import { Snapshot, type SnapshotData } from '../../../store/snapshot.js';
import { TermTable } from '../../../store/dictionary/term-table.js';

/** Whether the dataset is a defined cube. Every load asks, so for most it takes one lookup of a term. */
export function hasDefinition(data: SnapshotData): boolean {
  const layers = [...data.layers, ...(data.delta ? [data.delta.terms] : [])];
  const dictionary = new Dictionary(layers.map((layer) => new TermTable(layer)));
  const predicates = dictionary.find(iri(qc.definition));
  if (predicates === 0) return false;
  const probes = { size: 1, predicates };
  const found = matchQuads(new Snapshot(data).tensor, probes, GraphScope.NAMED, { objects: true });
  return [...found].some(({ size }) => size > 0);
}

/** For a reader's fragment. */
export function statesDefinition({ terms, added }: Fragment): boolean {
  return added.predicates.includes(new Dictionary([new TermTable(terms)]).find(iri(qc.definition)));
}
