/** The reifiers of RDF 1.2 that a property graph can hold: each is an edge, and its literals are that edge's properties. */
import { isLiteralKind, Kind } from '../../../rdf/kind.js';
import { iri } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { IdList } from '../../../runtime/memory/buffers.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { excerpt } from '../../read/document-terms.js';
import { tripleTermRefusal } from '../../write/triple-terms.js';

type Quads = Record<'subjects' | 'predicates' | 'objects' | 'graphs', Uint32Array> & {
  size: number;
};

interface Source {
  snapshot: Snapshot;
  /** All that is written. */
  quads(): Iterable<Quads>;
  isEdge(predicate: number, object: number): boolean;
}

export class EdgeAnnotations {
  readonly reifiers = new TupleIndex();
  /** Subject, predicate, object, graph and reifier. */
  private readonly rows = Array.from({ length: 5 }, () => new IdList());
  /** The first four of those. */
  private readonly edges = new TupleIndex(4);
  /** Reifier and graph. */
  private readonly places = new TupleIndex(2);

  /** Refuses any other triple term, and what an edge cannot say of its reifier. `title` names the format. */
  constructor(
    private readonly source: Source,
    private readonly title: string,
  ) {
    if (source.snapshot.dictionary.storesKind(Kind.TripleTerm)) this.collect();
    if (this.reifiers.size > 0) this.check();
  }

  get columns(): Uint32Array[] {
    return this.rows.map((list) => list.view());
  }

  /** `quads` has the columns of subject, predicate, object and graph. */
  annotates(quads: Uint32Array[], row: number): boolean {
    return this.edges.size > 0 && this.edges.findRow(quads, row) !== ABSENT;
  }

  private collect(): void {
    const { dictionary, tensor } = this.source.snapshot;
    const reifies = dictionary.find(iri(rdf.reifies));
    for (const { size, subjects, predicates, objects, graphs } of this.source.quads()) {
      for (let row = 0; row < size; row++) {
        if (dictionary.kind(objects[row]) !== Kind.TripleTerm) continue;
        const [s, p, o] = dictionary.tripleTermParts(objects[row])!.map((t) => dictionary.find(t));
        const isAnnotation =
          predicates[row] === reifies &&
          tensor.has(s, p, o, graphs[row]) &&
          this.source.isEdge(p, o);
        if (!isAnnotation) throw tripleTermRefusal(this.title, dictionary.term(objects[row]));
        [s, p, o, graphs[row], subjects[row]].forEach((id, i) => this.rows[i].push(id));
        this.reifiers.add(subjects[row]);
        this.places.addRow([subjects, graphs], row);
      }
    }
    this.edges.addAll(this.columns.slice(0, 4), this.rows[0].length);
  }

  /** A reifier is no node, so it can have neither edges nor labels. */
  private check(): void {
    const { dictionary } = this.source.snapshot;
    for (const { size, subjects, predicates, objects, graphs } of this.source.quads()) {
      const place = [subjects, graphs];
      for (let row = 0; row < size; row++) {
        const kind = dictionary.kind(objects[row]);
        const fits = this.reifiers.has(subjects[row])
          ? (isLiteralKind(kind) || kind === Kind.TripleTerm) &&
            this.places.findRow(place, row) !== ABSENT
          : !this.reifiers.has(objects[row]);
        if (fits) continue;
        const triple = [subjects, predicates, objects].map((ids) => dictionary.term(ids[row]));
        const problem = `${this.title} can say of an annotation only its literals in its edge's graph`;
        throw new QuadcubeError(
          'invalid',
          `${problem}, and not ${triple.map(excerpt).join(' ')}. Ask for N-Quads, TriG or Turtle.`,
        );
      }
    }
  }
}
