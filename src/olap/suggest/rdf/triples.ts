/** The triples of all graphs as one, read by the ids of terms, and the way a definition spells those. */
import { iri, iriValue, isIri, isLiteral, literalParts, type Term } from '../../../rdf/term.js';
import { rdfs } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import { gather, IdList } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { matchQuads } from '../../../store/match/match.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { STANDARD_PREFIXES } from '../../parameters/prefixes.js';

export const SKOS = 'http://www.w3.org/2004/02/skos/core#';
export const QB = 'http://purl.org/linked-data/cube#';
export const QB4O = 'http://purl.org/qb4olap/cubes#';

const USUAL_PREFIXES = {
  ...STANDARD_PREFIXES,
  skos: SKOS,
  qb: QB,
  qb4o: QB4O,
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  foaf: 'http://xmlns.com/foaf/0.1/',
};

/** A property, followed forward or backward. */
export interface Step {
  property: number;
  back?: boolean;
}

export type Nodes = Uint32Array | number[];

export class Triples {
  readonly dictionary: Dictionary;
  /** Those that `spell` has used. */
  private readonly prefixes = new Map<string, string>();
  private readonly declared: [string, string][];

  constructor(readonly snapshot: Snapshot) {
    this.dictionary = snapshot.dictionary;
    this.declared = Object.entries({ ...USUAL_PREFIXES, ...snapshot.data.prefixes }).filter(
      ([name]) => /^[a-z]([\w-]*\w)?$/i.test(name),
    );
  }

  /** 0, if no triple has this IRI. */
  id(bare: string): number {
    return this.dictionary.find(iri(bare));
  }

  /** For each triple that leads from one of the nodes: that node's place among them, and where it leads. */
  pairs(nodes: Nodes, { property, back }: Step): { starts: Uint32Array; ends: Uint32Array } {
    const [starts, ends] = [new IdList(), new IdList()];
    if (property !== 0 && nodes.length > 0) {
      const [from, to] = back
        ? (['objects', 'subjects'] as const)
        : (['subjects', 'objects'] as const);
      const probes = { size: nodes.length, predicates: property, [from]: Uint32Array.from(nodes) };
      const wanted = { probes: true, [to]: true };
      for (const matches of matchQuads(this.snapshot.tensor, probes, GraphScope.UNION, wanted)) {
        checkBudget();
        starts.append(matches.probes.subarray(0, matches.size));
        ends.append(matches[to].subarray(0, matches.size));
      }
    }
    return { starts: starts.view(), ends: ends.view() };
  }

  /** The distinct ends of a sequence of steps. */
  reach(nodes: Nodes, ...steps: Step[]): Uint32Array {
    return steps.reduce<Uint32Array>(
      (reached, step) => TupleIndex.of(this.pairs(reached, step).ends).column(),
      Uint32Array.from(nodes),
    );
  }

  /** In the order of their texts, so that the order of loading decides nothing. For a few. */
  values(nodes: number | Nodes, property: string, back = false): number[] {
    const starts = typeof nodes === 'number' ? [nodes].filter(Boolean) : nodes;
    return this.sorted(this.reach(starts, { property: this.id(property), back }));
  }

  sorted(ids: Iterable<number>): number[] {
    const terms = Array.from(ids, (id) => ({ id, term: this.dictionary.term(id) }));
    return terms.sort((one, other) => (one.term < other.term ? -1 : 1)).map(({ id }) => id);
  }

  /** How many subjects each object of a property has, the most first. */
  tally(property: string): [number, number][] {
    const probes = { size: 1, predicates: this.id(property) };
    if (probes.predicates === 0) return [];
    const counts = new Map<number, number>();
    const wanted = { subjects: true, objects: true };
    for (const { objects, size } of matchQuads(
      this.snapshot.tensor,
      probes,
      GraphScope.UNION,
      wanted,
    )) {
      checkBudget();
      for (let i = 0; i < size; i++) counts.set(objects[i], (counts.get(objects[i]) ?? 0) + 1);
    }
    return this.sorted(counts.keys())
      .map((id): [number, number] => [id, counts.get(id)!])
      .sort((one, other) => other[1] - one[1]);
  }

  /** The properties that these nodes have, each with the number of nodes that have it. */
  propertiesOf(nodes: Uint32Array): Map<number, number> {
    const seen = new TupleIndex(2);
    const probes = { size: nodes.length, subjects: nodes };
    const wanted = { probes: true, predicates: true };
    for (const matches of matchQuads(this.snapshot.tensor, probes, GraphScope.ALL, wanted)) {
      checkBudget();
      seen.addAll([matches.predicates, matches.probes], matches.size);
    }
    const counts = new Map<number, number>();
    for (const property of seen.column(0)) counts.set(property, (counts.get(property) ?? 0) + 1);
    return counts;
  }

  /** Those of the nodes from which the step leads to a node that passes. */
  having(
    nodes: Uint32Array,
    step: Step,
    passes: (end: number) => boolean = () => true,
  ): Uint32Array {
    const { starts, ends } = this.pairs(nodes, step);
    return gather(nodes, TupleIndex.of(starts.filter((_, i) => passes(ends[i]))).column());
  }

  /** A literal's text, or the end of an IRI. */
  name(id: number): string {
    const term = this.dictionary.term(id);
    if (isLiteral(term)) return literalParts(term).lexical;
    return isIri(term) ? (/([^/#:]+)[/#:]*$/.exec(iriValue(term))?.[1] ?? term) : '';
  }

  labels(id: number): string[] {
    const properties = [rdfs.label, `${SKOS}prefLabel`, 'http://purl.org/dc/terms/title'];
    return properties
      .flatMap((property) => this.values(id, property))
      .map((label) => this.name(label));
  }

  /** A prefixed name where one is safe in a path, and otherwise the whole term. */
  spell(id: number): string {
    return this.spellTerm(this.dictionary.term(id));
  }

  spellTerm(term: Term): string {
    const [, start, local] = /^<(.*[/#:])(\w[\w-]*)>$/.exec(term) ?? [];
    if (local === undefined) return term;
    let name = this.declared.find(([, known]) => known === start)?.[0];
    if (name === undefined) {
      const words = start.match(/[a-z][a-z0-9]+/gi) ?? [];
      const wish =
        words.findLast((word) => !/^(https?|org|com|net|www|invalid)$/.test(word)) ?? 'ns';
      name = wish.toLowerCase();
      for (let n = 2; this.declared.some(([taken]) => taken === name); n++)
        name = wish.toLowerCase() + n;
      this.declared.push([name, start]);
    }
    this.prefixes.set(name, start);
    return `${name}:${local}`;
  }

  spellStep({ property, back }: Step): string {
    return (back ? '^' : '') + this.spell(property);
  }

  /** Those that a definition with these parts needs. */
  prefixesIn(parts: unknown): Record<string, string> {
    const words = new Set(JSON.stringify(parts).match(/[\w-]+(?=:)/g));
    return Object.fromEntries([...this.prefixes].filter(([name]) => words.has(name)).sort());
  }
}
