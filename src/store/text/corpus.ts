/** The string literals of some predicates, searched as one collection and ranked by BM25. */
import { literalParts } from '../../rdf/term.js';
import { bisect, indexOfSorted } from '../../runtime/arrays/search.js';
import { sortRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, mapIds, scratchIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Tensor } from '../quads/tensor.js';
import { newScores, NO_MATCH, sift, unite, type Scored } from './scored.js';
import { readPostings, type Segment } from './segment.js';
import { textLayersOf } from './text-index.js';
import { startsOf, type Clauses, type Phrase, type TextQuery } from './text-query.js';
import { wordsOf } from './words.js';

/** Lucene's: how soon repeats of a word stop counting, and how much a literal's length counts. */
const [K1, B] = [1.2, 0.75];

/** The best first, and equal ones by their ids. */
export interface Hits {
  predicates: Uint32Array;
  objects: Uint32Array;
  scores: Float32Array;
}

/** The corpus numbers its literals through all parts, from each one's `first`. */
interface Part {
  predicate: number;
  segment: Segment;
  first: number;
  gone: Uint32Array[];
}

/** Every predicate that has a quad, and perhaps some more. */
export const predicatesOf = ({ predicates, delta }: Tensor): number[] => [
  ...new Set([...predicates, ...delta.sliceDeltas.keys()]),
];

export class Corpus {
  private readonly parts: Part[] = [];
  private readonly ends: Uint32Array;
  private readonly size: number;
  private readonly meanLength: number;

  /** Builds the indexes that are missing. */
  constructor(
    predicates: Iterable<number>,
    tensor: Tensor,
    private readonly dictionary: Dictionary,
  ) {
    let [first, size, length] = [0, 0, 0];
    for (const predicate of predicates) {
      checkBudget();
      textLayersOf(predicate, tensor, dictionary).forEach((layer, level, layers) => {
        const gone = layers.slice(level + 1).flatMap(({ gone }) => (gone.length > 0 ? [gone] : []));
        for (const segment of layer.segments) {
          this.parts.push({ predicate, segment, first, gone });
          first += segment.ids.length;
          size += segment.ids.length;
          length += segment.totalLength;
        }
        size -= layer.gone.length;
        length -= layer.goneLength;
      });
    }
    this.ends = scratchIds(this.parts.length);
    this.parts.forEach(({ first, segment }, i) => (this.ends[i] = first + segment.ids.length));
    this.size = size;
    this.meanLength = length / size;
  }

  search(query: TextQuery): Hits {
    const { literals, scores } = this.match(query);
    // The bits of floats that are not negative are in the order of their values.
    const bits = new Uint32Array(scores.buffer, scores.byteOffset, scores.length);
    const ranks = mapIds(bits, (score) => ~score);
    const predicates = scratchIds(literals.length);
    const objects = mapIds(literals, (literal, i) => {
      const { predicate, segment, first } = this.partOf(literal);
      predicates[i] = predicate;
      return segment.ids[literal - first];
    });
    sortRows([ranks, objects, predicates]);
    for (let i = 0; i < ranks.length; i++) bits[i] = ~ranks[i];
    return { predicates, objects, scores };
  }

  private match(query: TextQuery): Scored {
    const found = 'words' in query ? this.matchPhrase(query) : this.matchClauses(query);
    const { boost = 1 } = query;
    return boost === 1 ? found : { ...found, scores: found.scores.map((score) => score * boost) };
  }

  private matchClauses({ required, optional, excluded }: Clauses): Scored {
    let found = required.length > 0 ? this.match(required[0]) : NO_MATCH;
    for (const query of required.slice(1)) found = sift(found, this.match(query), 'shared');
    for (const query of optional) {
      const more = this.match(query);
      found = required.length > 0 ? sift(found, more, 'all') : unite(found, more);
    }
    for (const query of excluded) found = sift(found, this.match(query), 'own');
    return found;
  }

  /** A phrase weighs as much as its words together, and a prefix as one word that has all their occurrences. */
  private matchPhrase(phrase: Phrase): Scored {
    const { words, isPrefix } = phrase;
    let found = NO_MATCH;
    let weight = 0;
    words.forEach((word, i) => {
      const own = this.occurrences(word, isPrefix && i === words.length - 1);
      const { length } = own.literals;
      weight += Math.log(1 + (this.size - length + 0.5) / (length + 0.5));
      found = i === 0 ? own : sift(found, own, 'shared');
    });
    const { literals, scores } = found;
    let size = 0;
    for (let i = 0; i < literals.length; i++) {
      const { segment, first } = this.partOf(literals[i]);
      const own = literals[i] - first;
      const count = words.length === 1 ? scores[i] : this.countIn(segment.ids[own], phrase);
      if (count === 0) continue;
      const norm = K1 * (1 - B + (B * segment.lengths[own]) / this.meanLength);
      literals[size] = literals[i];
      scores[size++] = (weight * count) / (count + norm);
    }
    return { literals: literals.subarray(0, size), scores: scores.subarray(0, size) };
  }

  private countIn(id: number, phrase: Phrase): number {
    return startsOf(phrase, wordsOf(literalParts(this.dictionary.term(id)).lexical)).length;
  }

  /** With how often each literal has the word in place of a score. */
  private occurrences(word: string, isPrefix: boolean): Scored {
    const bytes = Buffer.from(word);
    const [literals, counts] = [new IdList(), new IdList()];
    for (const { segment, first, gone } of this.parts) {
      checkBudget();
      const start = literals.length;
      if (readPostings(segment, bytes, isPrefix, literals, counts) > 1)
        sortRows([literals, counts].map((list) => list.view().subarray(start)));
      let size = start;
      for (let i = start; i < literals.length; i++) {
        const own = literals.ids[i];
        if (gone.length > 0 && isAmong(gone, segment.ids[own])) continue;
        if (size > start && literals.ids[size - 1] === first + own) {
          counts.ids[size - 1] += counts.ids[i];
        } else {
          literals.ids[size] = first + own;
          counts.ids[size++] = counts.ids[i];
        }
      }
      literals.length = counts.length = size;
    }
    const scores = newScores(counts.length);
    scores.set(counts.view());
    return { literals: literals.view(), scores };
  }

  private partOf(literal: number): Part {
    return this.parts[bisect(this.ends, literal + 1, 0, this.ends.length)];
  }
}

const isAmong = (lists: Uint32Array[], id: number): boolean =>
  lists.some((ids) => indexOfSorted(ids, id) >= 0);
