/** How many quads each graph has of each predicate in each segment. Taking it reads only the columns `p` and `g`. */
import type { Term } from '../../rdf/term.js';
import { list, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { Segment, SparkSnapshot } from './snapshot.js';

/** The graphs up to which a statement names those that it wants, and so skips the files that lack them. */
const MOST_NAMED = 100;
/** How many times as many graphs as are wanted may be counted, to spare a join and a later census. */
const MOST_SURPLUS = 16;

export interface Entry {
  segment: Segment;
  predicate: Term;
  quads: number;
}

export class Census {
  /** A graph's numbers are pairs: a place in `slots`, and the quads there. */
  private constructor(
    private readonly slots: Omit<Entry, 'quads'>[],
    private readonly graphs: ReadonlyMap<Term, Float64Array>,
  ) {}

  private static readonly whole = new WeakMap<SparkSnapshot, Census>();

  /** That of all graphs, if it has been taken. */
  static known(snapshot: SparkSnapshot): Census | undefined {
    return Census.whole.get(snapshot);
  }

  /** Of at least these graphs. */
  static async of(snapshot: SparkSnapshot, graphs: Term[], workspace: Workspace): Promise<Census> {
    const known = Census.known(snapshot);
    if (known) return known;
    if (snapshot.namedGraphs <= graphs.length * MOST_SURPLUS) {
      const census = await Census.take(snapshot, 'true', workspace);
      Census.whole.set(snapshot, census);
      return census;
    }
    const wanted =
      graphs.length > MOST_NAMED
        ? `(SELECT graph FROM ${await workspace.upload({ graph: graphs })})`
        : list(graphs);
    return Census.take(snapshot, `g IN ${wanted}`, workspace);
  }

  private static async take(snapshot: SparkSnapshot, condition: Sql, workspace: Workspace) {
    const slots: Omit<Entry, 'quads'>[] = [];
    const sizes = snapshot.data.segments.map((segment) => {
      const [predicates, first] = [Object.keys(segment.counts), slots.length];
      for (const predicate of predicates) slots.push({ segment, predicate });
      const slot = `array_position(array${list(predicates)}, p) + ${first - 1}`;
      return `SELECT g, array(double(${slot}), double(count(*))) AS pair
        FROM ${snapshot.with([segment]).quads()} WHERE ${condition} GROUP BY p, g`;
    });
    if (sizes.length === 0) return new Census([], new Map());
    const rows = await workspace.rows<{ g: Term; pairs: Float64Array }>(
      `SELECT g, flatten(collect_list(pair)) AS pairs FROM (${sizes.join(' UNION ALL ')}) GROUP BY g`,
    );
    return new Census(slots, new Map(rows.map(({ g, pairs }) => [g, pairs])));
  }

  /** Of those that have a quad. */
  get names(): Iterable<Term> {
    return this.graphs.keys();
  }

  has(graph: Term): boolean {
    return this.graphs.has(graph);
  }

  *entriesOf(graph: Term): Generator<Entry> {
    const pairs = this.graphs.get(graph) ?? [];
    for (let i = 0; i < pairs.length; i += 2) {
      const { segment, predicate } = this.slots[pairs[i]];
      yield { segment, predicate, quads: pairs[i + 1] };
    }
  }
}
