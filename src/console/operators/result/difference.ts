/** A job's RDF Patch, read into counts and a sample of triples for each graph. */
import { linesOf } from '../../api/lines.js';
import { request } from '../../api/request.js';
import type { Change, Cube } from '../../api/shapes.js';
import { cellName } from '../../cube/cells.js';
import { MOST_EDGES } from '../../drawing/layout.js';
import type { Session } from '../../session.js';
import { CKR, shortTerm, type Names } from '../../terms/names.js';
import { iriOf, termOf, termsOf, type Term } from '../../terms/term.js';

export interface GraphChange extends Change {
  /** Undefined for the default graph. */
  graph: Term | undefined;
  title: string;
  isMeta: boolean;
  /** The first of each, as many as can be drawn. */
  samples: Record<keyof Change, Term[][]>;
}

const META_GRAPHS = [`<${CKR}global>`, '<ckr:global-inf>'];
const KINDS: Partial<Record<string, keyof Change>> = { 'A ': 'added', 'D ': 'removed' };

/** The graphs that gained most come first, and the cube's own description last. */
export async function differenceOf(job: string, { cube, names }: Session, signal: AbortSignal) {
  const changes = new Map<Term | undefined, GraphChange>();
  const titles = new Titles(cube.value, names);
  const response = await request(`jobs/${job}/result`, { search: { output: 'delta' }, signal });
  for await (const lines of linesOf(response)) {
    for (const line of lines) {
      const kind = KINDS[line.slice(0, 2)];
      if (!kind) continue;
      const terms = termsOf(line.slice(2));
      const graph = terms.at(3);
      const change = changes.get(graph) ?? noChangeTo(graph);
      changes.set(graph, change);
      // A copy, since a part of a string keeps the whole chunk that it came in alive.
      if (++change[kind] <= MOST_EDGES)
        change.samples[kind].push(structuredClone(terms.slice(0, 3)));
      if (change.isMeta && kind === 'added') titles.learn(terms);
    }
  }
  return [...changes.values()]
    .map((change) => ({ ...change, title: titles.of(change.graph) }))
    .sort((a, b) => +a.isMeta - +b.isMeta || b.added - a.added || b.removed - a.removed);
}

function noChangeTo(graph: Term | undefined): GraphChange {
  const isMeta = META_GRAPHS.includes(graph ?? '');
  return { graph, title: '', isMeta, added: 0, removed: 0, samples: { added: [], removed: [] } };
}

/** Calls a module by its cell's coordinates, also where the job made that cell. */
class Titles {
  private readonly titles = new Map<Term, string>();
  private readonly newCells = new Map<string, Record<string, string>>();
  private readonly dimensions: string[];

  constructor(
    cube: Cube | undefined,
    private readonly names: Names,
  ) {
    this.dimensions = cube?.dimensions.map(({ iri }) => iri) ?? [];
    for (const graph of META_GRAPHS) this.titles.set(graph, `meta graph ${shortTerm(graph)}`);
    for (const cell of cube?.cells ?? []) {
      this.titles.set(termOf(cell.module), cellName(cell, names));
      this.titles.set(termOf(cell.inferredModule), `${cellName(cell, names)} (inferred)`);
    }
  }

  learn([subject, predicate, object]: Term[]): void {
    if (!this.dimensions.includes(iriOf(predicate))) return;
    const cell = iriOf(subject);
    const blank = Object.fromEntries(this.dimensions.map((dimension) => [dimension, '']));
    const coordinates = this.newCells.get(cell) ?? blank;
    this.newCells.set(cell, { ...coordinates, [iriOf(predicate)]: iriOf(object) });
  }

  of(graph: Term | undefined): string {
    if (!graph) return 'default graph';
    const [, iri, kind] = /^<(.*)-(mod|inf)>$/.exec(graph) ?? [];
    const coordinates = this.newCells.get(iri);
    if (!coordinates) return this.titles.get(graph) ?? shortTerm(graph);
    return `${cellName({ iri, coordinates }, this.names)} (${kind === 'mod' ? 'new' : 'new, inferred'})`;
  }
}
