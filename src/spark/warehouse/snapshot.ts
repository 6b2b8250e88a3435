import type { Term } from '../../rdf/term.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { list, type Sql } from '../sql/text.js';
import { shownBy, type GraphTable } from './graph-table.js';
import type { Layout } from './layout.js';
import { schemaOf } from './schemas.js';
import type { Table } from './table.js';

/** What column `g` holds for the default graph. CSV would read an empty string as NULL. */
export const DEFAULT_GRAPH = 'default';

/** The part of a table that a snapshot uses: all quads of some of its predicates. */
export interface Segment {
  table: Table;
  /** For each of those, its quads, and how many of them are in the default graph. */
  counts: Record<Term, [number, number]>;
  /** The table's other predicates, which later tables have replaced. */
  hidden: Term[];
  /** Hides or renames graphs. `counts` are of what it shows. */
  graphs?: GraphTable;
}

/** Plain data, as the manifest has it. No quad is in two segments. */
export interface SparkSnapshotData {
  /** That of new tables. */
  layout: Layout;
  segments: Segment[];
  /** Those that hold a quad. */
  namedGraphs: number;
  /** The named graphs that exist without one. */
  emptyGraphs?: Term[];
  /** The predicates that updates have changed since its cube was built. */
  updated?: Term[];
  prefixes: Record<string, string>;
  /** How many have been loaded. Each one's number keeps its blank nodes apart. */
  documents: number;
}

/** Every manifest lists them. */
export const MOST_EMPTY_GRAPHS = 10_000;

function tooManyEmptyGraphs(): QuadcubeError {
  const limit = `On Spark, a dataset can have at most ${MOST_EMPTY_GRAPHS} empty graphs`;
  return new QuadcubeError('too-large', `${limit}. Use DROP in place of CLEAR.`);
}

const NO_QUADS = `SELECT '' AS s, '' AS p, '' AS o, '' AS g WHERE false`;

/** One state of a dataset: a set of quads, whose terms are strings in canonical N-Triples form. */
export class SparkSnapshot {
  readonly size: number = 0;
  readonly defaultGraphTriples: number = 0;
  readonly namedGraphs: number;
  readonly prefixes: Record<string, string>;
  /** The quads of each predicate that has any. */
  readonly predicates: ReadonlyMap<Term, number>;

  constructor(readonly data: SparkSnapshotData) {
    const predicates = new Map<Term, number>();
    for (const { counts } of data.segments) {
      for (const [predicate, [quads, inDefaultGraph]] of Object.entries(counts)) {
        predicates.set(predicate, (predicates.get(predicate) ?? 0) + quads);
        this.size += quads;
        this.defaultGraphTriples += inDefaultGraph;
      }
    }
    this.predicates = predicates;
    this.namedGraphs = data.namedGraphs;
    this.prefixes = data.prefixes;
  }

  static empty(layout: Layout): SparkSnapshot {
    return new SparkSnapshot({ layout, segments: [], namedGraphs: 0, prefixes: {}, documents: 0 });
  }

  get tables(): Table[] {
    return tablesOf(this.data.segments);
  }

  get emptyGraphs(): readonly Term[] {
    return this.data.emptyGraphs ?? [];
  }

  /** A draft that has only these segments. Its graphs are not counted. */
  with(segments: Segment[]): SparkSnapshot {
    return new SparkSnapshot({ ...this.data, segments });
  }

  /** The same quads, with more graphs that exist though they have none, and without those that `go`. */
  withEmptyGraphs(more: readonly Term[], go: readonly Term[] = []): SparkSnapshot {
    const names = new Set([...this.emptyGraphs, ...more]);
    for (const name of [DEFAULT_GRAPH, ...go]) names.delete(name);
    const emptyGraphs = [...names];
    if (emptyGraphs.join() === this.emptyGraphs.join()) return this;
    if (emptyGraphs.length > MOST_EMPTY_GRAPHS) throw tooManyEmptyGraphs();
    return new SparkSnapshot({ ...this.data, emptyGraphs });
  }

  /** A relation of s, p, o and g, in parentheses. With `predicates`, only their quads are read. */
  quads(predicates?: readonly Term[]): Sql {
    const wanted = predicates && [...new Set(predicates)];
    const scans = this.data.segments.flatMap((segment) => {
      const scan = scanOf(segment, wanted);
      return scan ? shownBy(segment.graphs, scan) : [];
    });
    return `(${scans.join(' UNION ALL ') || NO_QUADS})`;
  }

  /** The join of these predicates on s and g, as s, g, o0, o1 and so on, if that is one scan. */
  star(predicates: readonly Term[]): Sql | undefined {
    const [segment, other] = this.data.segments.filter((each) => predicates.some(isIn(each)));
    if (!segment || other || !predicates.every(isIn(segment))) return undefined;
    // Where graphs have met, a subject has several rows in one of them.
    if (segment.graphs?.renames) return undefined;
    const scan = schemaOf(segment.table).star?.(segment.table, predicates);
    return scan && `(${shownBy(segment.graphs, scan)})`;
  }
}

const isIn = (segment: Segment) => (predicate: Term) => Object.hasOwn(segment.counts, predicate);

function scanOf(segment: Segment, wanted: Term[] | undefined): Sql | undefined {
  const { table, counts, hidden } = segment;
  const schema = schemaOf(table);
  if (wanted) {
    const present = wanted.filter(isIn(segment));
    return present.length > 0 ? schema.scan(table, present) : undefined;
  }
  if (hidden.length === 0) return schema.scan(table);
  const shown = Object.keys(counts);
  if (shown.length <= Math.max(hidden.length, table.own.length)) return schema.scan(table, shown);
  return `SELECT * FROM (${schema.scan(table)}) WHERE p NOT IN ${list(hidden)}`;
}

/** The same segments without any quad of these predicates. */
export function withoutPredicates(segments: Segment[], predicates: Iterable<Term>): Segment[] {
  const gone = new Set(predicates);
  return segments.flatMap((segment) => {
    const { counts, hidden } = segment;
    const left = Object.entries(counts).filter(([predicate]) => !gone.has(predicate));
    if (left.length === 0) return [];
    const replaced = Object.keys(counts).filter((predicate) => gone.has(predicate));
    return { ...segment, counts: Object.fromEntries(left), hidden: [...hidden, ...replaced] };
  });
}

/** With their tables of graphs, which segments may share. */
export function tablesOf(segments: Segment[]): Table[] {
  const tables = segments.flatMap(({ table, graphs }) => (graphs ? [table, graphs.table] : table));
  return [...new Map(tables.map((table) => [table.name, table])).values()];
}

/** Two segments with the same name show the same quads of each predicate that both have. */
export const nameOfSegment = (segment: Segment): string =>
  tablesOf([segment])
    .map(({ name }) => name)
    .join();

export function sizeOf(segments: Segment[]): number {
  const counts = segments.flatMap((segment) => Object.values(segment.counts));
  return counts.reduce((sum, [quads]) => sum + quads, 0);
}
