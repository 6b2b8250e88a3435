/** The solutions of one `text:query` for one list of arguments: a row for each triple, the best first. */
import { iri, literal, literalParts } from '../../../rdf/term.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { gather, mapIds, rowsPassing, scratchIds } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { Corpus, predicatesOf, type Hits } from '../../../store/text/corpus.js';
import { hitQuads, type HitQuads } from '../../../store/text/hit-quads.js';
import type { Planning } from '../../planner/planning.js';
import { parseSearch } from './parse-search.js';
import { textArguments, type TextArguments } from './text-arguments.js';

/** What the left side may ask for, in its order. */
export const OUTPUTS = ['subject', 'score', 'literal', 'graph', 'property'] as const;
export type Output = (typeof OUTPUTS)[number];

/** Jena's name for it. */
const DEFAULT_GRAPH_NAME = iri('urn:x-arq:DefaultGraphNode');

export interface TextPattern {
  outputs: Output[];
  scope: GraphScope;
  /** If the subject is a constant. */
  subject: number | undefined;
  /** Under `GRAPH ?g`, each graph is searched by itself. */
  isPerGraph: boolean;
}

/** With a column for each output. */
export interface Rows {
  size: number;
  columns: Uint32Array[];
}

export class TextMatches {
  private readonly given: TextArguments;
  private readonly hits: Hits;

  constructor(
    ids: number[],
    private readonly pattern: TextPattern,
    private readonly planning: Planning,
  ) {
    const { tensor, dictionary, warnings } = planning;
    const { predicates, search } = (this.given = textArguments(ids, dictionary));
    const query = parseSearch(search, (warning) => warnings.push(warning));
    const searched = predicates.length > 0 ? predicates : predicatesOf(tensor);
    this.hits = new Corpus(searched, tensor, dictionary).search(query);
  }

  /** About. */
  get size(): number {
    const most = this.pattern.subject === undefined ? this.given.limit : 1;
    return Math.min(this.hits.objects.length, most);
  }

  /** Making a term of each score is much of a search's work, so without `hasScores` they are zeros. */
  *batches(hasScores: boolean): Generator<Rows> {
    const { outputs, scope, subject, isPerGraph } = this.pattern;
    const { limit, acceptsLanguage } = this.given;
    const { tensor, dictionary } = this.planning;
    // A merge gives a triple once, which is too few for one who asks for its graphs.
    const searched = scope.merged && outputs.includes('graph') ? GraphScope.ALL : scope;
    const taken = new Map<number, number>();
    for (const { ranks, subjects, graphs } of hitQuads(this.hits, tensor, searched, subject)) {
      const rows = rowsPassing(ranks.length, (row) => {
        if (searched !== scope && !scope.has(graphs[row])) return false;
        if (acceptsLanguage?.(tagOf(this.hits.objects[ranks[row]], dictionary)) === false)
          return false;
        if (limit === Infinity) return true;
        const group = isPerGraph ? graphs[row] : 0;
        const count = taken.get(group) ?? 0;
        taken.set(group, count + 1);
        return count < limit;
      });
      const kept = {
        ranks: gather(ranks, rows),
        subjects: gather(subjects, rows),
        graphs: gather(graphs, rows),
      };
      const columns = outputs.map((output) =>
        output === 'score' && !hasScores ? scratchIds(rows.length) : this.column(output, kept),
      );
      if (rows.length > 0) yield { size: rows.length, columns };
      if (!isPerGraph && (taken.get(0) ?? 0) >= limit) return;
    }
  }

  private column(output: Output, { ranks, subjects, graphs }: HitQuads): Uint32Array {
    const { dictionary } = this.planning;
    const { objects, predicates, scores } = this.hits;
    switch (output) {
      case 'subject':
        return subjects;
      case 'literal':
        return gather(objects, ranks);
      case 'property':
        return gather(predicates, ranks);
      case 'graph': {
        const name = graphs.includes(DEFAULT_GRAPH) ? dictionary.intern(DEFAULT_GRAPH_NAME) : 0;
        return mapIds(graphs, (graph) => (graph === DEFAULT_GRAPH ? name : graph));
      }
      case 'score': {
        let [last, id] = [-1, 0];
        return mapIds(ranks, (rank) => {
          if (scores[rank] === last) return id;
          last = scores[rank];
          return (id = dictionary.intern(literal(last.toPrecision(7), xsd.float)));
        });
      }
    }
  }
}

const tagOf = (id: number, dictionary: Dictionary) => literalParts(dictionary.term(id)).language;
