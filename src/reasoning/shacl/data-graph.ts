/** Some graphs of a snapshot, merged, as the RDF/JS dataset that the validator reads. */
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { iri, type Term } from '../../rdf/term.js';
import { rdf, rdfs } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Readable } from '../../sparql/query-dataset.js';
import { matchQuads } from '../../store/match/match.js';
import { addNeighbours } from '../../store/match/neighbours.js';
import type { GraphScope } from '../../store/quads/graph-scope.js';
import type { Leading } from '../../store/quads/slice.js';
import type { Triple } from './shapes.js';
import { fromLibrary, toLibrary } from './library-terms.js';

type Wanted = RDF.Term | null | undefined;

const [TYPE, SUBCLASS_OF] = [iri(rdf.type), iri(rdfs.subClassOf)];

export class DataGraph {
  private readonly subclasses = new Map<Term, Set<number>>();

  constructor(
    private readonly source: Pick<Readable, 'tensor' | 'dictionary'>,
    private readonly scope: GraphScope,
  ) {}

  /** Of a dataset's methods, the validator calls only this, and reads only `size` and the quads of what it gives. */
  match(subject: Wanted, predicate: Wanted, object: Wanted): Set<RDF.Quad> {
    const [s, p, o] = [subject, predicate, object].map((term) =>
      term ? fromLibrary(term) : undefined,
    );
    const quads = new Set<RDF.Quad>();
    for (const triple of this.triples(s, p, o))
      quads.add(
        DataFactory.quad(
          ...(triple.map(toLibrary) as [RDF.NamedNode, RDF.NamedNode, RDF.NamedNode]),
        ),
      );
    return quads;
  }

  *triples(subject?: Term, predicate?: Term, object?: Term): Generator<Triple> {
    checkBudget();
    const { tensor, dictionary } = this.source;
    const [s, p, o] = [subject, predicate, object].map((term) => term && dictionary.find(term)) as (
      number | undefined
    )[];
    if (s === 0 || p === 0 || o === 0) return;
    if (s && p && !o) {
      for (const id of this.neighbours(s, p, 'subject'))
        yield [subject!, predicate!, dictionary.term(id)];
      return;
    }
    const column = (id?: number) => (id ? Uint32Array.of(id) : undefined);
    const probes = { size: 1, subjects: column(s), predicates: p, objects: column(o) };
    const wanted = { subjects: true, predicates: true, objects: true };
    for (const { size, subjects, predicates, objects } of matchQuads(
      tensor,
      probes,
      this.scope,
      wanted,
    )) {
      checkBudget();
      for (let row = 0; row < size; row++)
        yield dictionary.terms([subjects[row], predicates[row], objects[row]]) as Triple;
    }
  }

  /** https://www.w3.org/TR/shacl/#dfn-shacl-instance. One may come twice. */
  *instancesOf(type: Term): Generator<Term> {
    const { dictionary } = this.source;
    for (const subclass of this.subclassesOf(type))
      for (const id of this.neighbours(subclass, dictionary.find(TYPE), 'object'))
        yield dictionary.term(id);
  }

  isInstance(node: Term, type: Term): boolean {
    const { dictionary } = this.source;
    const types = this.neighbours(dictionary.find(node), dictionary.find(TYPE), 'subject');
    return [...types].some((id) => this.subclassesOf(type).has(id));
  }

  /** The class itself is among them. */
  private subclassesOf(type: Term): Set<number> {
    let found = this.subclasses.get(type);
    if (found) return found;
    const { dictionary } = this.source;
    found = new Set([dictionary.find(type)]);
    for (const id of found)
      for (const below of this.neighbours(id, dictionary.find(SUBCLASS_OF), 'object'))
        found.add(below);
    this.subclasses.set(type, found);
    return found;
  }

  private neighbours(node: number, predicate: number, end: Leading): Set<number> {
    const ids = new IdList();
    if (node && predicate)
      addNeighbours(this.source.tensor, node, { predicate, end, scope: this.scope }, ids);
    return new Set(ids.view());
  }
}
