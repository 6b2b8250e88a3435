import type { Touched } from '../../olap/partial/excerpt.js';
import type { Term } from '../../rdf/term.js';
import type { Change } from '../../store/delta/delta-writer.js';

/** Past this many graphs or predicates, the log starts anew. */
const MOST_NAMES = 10_000;

/** For each graph and predicate, the number of the last state of a dataset that changed it. */
export class TouchLog {
  private readonly graphs = new Map<Term, number>();
  private readonly predicates = new Map<Term, number>();

  /** `first` is the earliest state from which on all changes are known. */
  constructor(private first: number) {}

  /** Without `touched`, anything may have changed. */
  note(sequence: number, touched: Touched | undefined): void {
    const { graphs, predicates } = this;
    for (const graph of touched?.graphs ?? []) graphs.set(graph, sequence);
    for (const predicate of touched?.predicates ?? []) predicates.set(predicate, sequence);
    if (touched && Math.max(graphs.size, predicates.size) <= MOST_NAMES) return;
    this.first = Math.max(this.first, sequence);
    graphs.clear();
    predicates.clear();
  }

  /** At least what has changed after that state. Undefined if anything may have. */
  since(sequence: number): Touched | undefined {
    if (sequence < this.first) return undefined;
    const later = (names: Map<Term, number>) =>
      [...names].filter(([, last]) => last > sequence).map(([name]) => name);
    return { graphs: later(this.graphs), predicates: later(this.predicates) };
  }
}

/** The default graph, the prefixes and the settings bear on everything. */
export function touchedBy({ quads, addPrefixes, settings }: Change): Touched | undefined {
  if (addPrefixes || settings || quads.some(([, , , , graph]) => !graph)) return undefined;
  return {
    graphs: quads.map(([, , , , graph]) => graph!),
    predicates: quads.map(([, , predicate]) => predicate),
  };
}
