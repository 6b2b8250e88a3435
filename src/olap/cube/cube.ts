/** The cube of a snapshot: Schuetz et al., "Knowledge Graph OLAP", Semantic Web 12(4), 2021. */
import { iri, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, newIds, rowsPassing } from '../../runtime/memory/buffers.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { malformedCube } from '../refusal.js';
import { orderCoordinates } from './coordinate-order.js';
import { Hierarchy } from './hierarchy.js';
import { findCycle, Links } from './links.js';
import { metaLinks, metaPairs } from './meta-graphs.js';
import { CellModules, type Modules } from './modules.js';
import { ckr, olap, TYPE } from './vocabulary.js';

export type { Modules };

export interface Dimension {
  property: number;
  /** Each cell's member. */
  coordinates: Uint32Array;
  /** The members that some cell has. Ascending, as are `members` and `levels`. */
  used: Uint32Array;
  members: Uint32Array;
  levels: Uint32Array;
}

type Pairs = [cells: Uint32Array, values: Uint32Array];

const cubes = new WeakMap<Snapshot, Cube>();

/** Refuses a malformed cube. Plain RDF has a cube without cells. */
export function cubeOf(snapshot: Snapshot): Cube {
  let cube = cubes.get(snapshot);
  if (!cube) cubes.set(snapshot, (cube = new Cube(snapshot)));
  return cube;
}

/** Cells are numbered from 0 in the order of their coordinates; all else goes by term id. */
export class Cube {
  /** Each cell's term. */
  readonly cells: Uint32Array;
  readonly dimensions: Dimension[];
  readonly hierarchy: Hierarchy;
  readonly asserted: Modules;
  readonly inferred: Modules;
  /** Numbers the cells as they were read. `places` has each one's number in the cube. */
  private readonly arrivals: TupleIndex;
  private readonly places: Uint32Array;
  private readonly modules: CellModules;

  constructor(readonly snapshot: Snapshot) {
    const modules = metaPairs(snapshot, [ckr.hasAssertedModule]);
    this.hierarchy = new Hierarchy(snapshot);
    this.arrivals = readCells(snapshot, modules[0]);
    this.cells = this.arrivals.column();
    const properties = readDimensions(snapshot);
    const columns = properties.map((property) => this.readCoordinates(property));
    const { rows: order, repeats, members } = orderCoordinates(columns, this.cells.length);
    this.dimensions = properties.map((property, d) =>
      this.readDimension(property, gather(columns[d], order), members[d]),
    );
    this.refuseTwins(order, repeats);

    const [closures, closed] = metaPairs(snapshot, [ckr.closureOf]);
    const named = (pairs: Pairs, kind: string) => {
      const graphs = this.oneEach(pairs, (several) => `has the ${kind}s ${several}`);
      return pairs[0].length === 0 ? graphs : gather(graphs, order);
    };
    const asserted = named(modules, 'module');
    const inferred = named([closed, closures], 'inferred module');
    this.cells = gather(this.cells, order);
    this.places = inverse(order);
    this.modules = new CellModules(snapshot, this.cells, this.places, { asserted, inferred });
    this.asserted = this.modules.asserted;
    this.inferred = this.modules.inferred;
  }

  readonly term = (id: number): Term => this.snapshot.dictionary.term(id);

  /** The number of the cell with this term, or `ABSENT`. */
  cellNamed(id: number): number {
    const arrival = this.arrivals.find(id);
    return arrival === ABSENT ? ABSENT : this.places[arrival];
  }

  /** The cell of which the graph is one of the two modules, or `ABSENT`. */
  ownerOf(graph: number): number {
    return this.modules.ownerOf(graph);
  }

  /** The cells that cover this one, itself included, ascending. */
  covering(cell: number): number[] {
    return this.cellsAmong(
      this.dimensions.map(({ coordinates }) => this.hierarchy.ancestors(coordinates[cell])),
    );
  }

  /**
   * The cells whose member in each dimension is one of the given, ascending. The sorted coordinates
   * are searched as a trie, so only combinations that some cell starts with are tried.
   */
  cellsAmong(members: Iterable<number>[]): number[] {
    const found: number[] = [];
    const search = (depth: number, from: number, to: number) => {
      if (depth === members.length) return void found.push(from);
      const { coordinates } = this.dimensions[depth];
      for (const member of members[depth]) {
        from = bisect(coordinates, member, from, to);
        if (from === to) return;
        if (coordinates[from] !== member) continue;
        search(depth + 1, from, gallop(coordinates, member + 1, from, to));
      }
    };
    checkBudget();
    if (this.cells.length > 0) search(0, 0, this.cells.length);
    return found;
  }

  private readCoordinates(property: number): Uint32Array {
    const place = `in dimension ${this.term(property)}`;
    const coordinates = this.oneEach(
      metaPairs(this.snapshot, [this.term(property)]),
      (several) => `has the members ${several} ${place}`,
    );
    const lacking = coordinates.indexOf(0);
    if (lacking < 0) return coordinates;
    throw malformedCube(`cell ${this.term(this.cells[lacking])} has no member ${place}`);
  }

  private readDimension(property: number, coordinates: Uint32Array, used: Uint32Array): Dimension {
    const { hierarchy, term } = this;
    const members = hierarchy.connected(used);
    const cycle = findCycle(members, hierarchy.parents);
    if (cycle) {
      const chain = this.list(cycle, ' rolls up to ');
      throw malformedCube(`dimension ${term(property)} has a cycle: ${chain}`);
    }
    const levels = hierarchy.connected(hierarchy.levelsOf(members));
    return { property, coordinates, used, members, levels };
  }

  /** Each cell's value, or 0, in the order of arrival. A cell with several is refused. */
  private oneEach([cells, values]: Pairs, problem: (several: string) => string): Uint32Array {
    checkBudget();
    // Slices list their subjects alike, so most have the cells in just that order.
    if (areEqual(cells, this.cells)) return values;
    const column = newIds(this.arrivals.size);
    const row = scatter(this.arrivals, cells, values, column);
    if (row === cells.length) return column;
    const several = this.list(new Links(cells.slice(), values.slice()).from(cells[row]));
    throw malformedCube(`cell ${this.term(cells[row])} ${problem(several)}`);
  }

  private refuseTwins(order: Uint32Array, repeats: (i: number) => boolean): void {
    for (let i = 1; i < order.length; i++) {
      if (!repeats(i)) continue;
      const both = this.list(gather(this.cells, order.subarray(i - 1, i + 1)).sort());
      throw malformedCube(`the cells ${both} have the same coordinates`);
    }
  }

  private list(ids: ArrayLike<number>, separator = ' and '): string {
    const shown = Array.from(ids).slice(0, MOST_LISTED).map(this.term);
    return [...shown, ...(ids.length > MOST_LISTED ? ['more'] : [])].join(separator);
  }
}

const MOST_LISTED = 10;

function readCells(snapshot: Snapshot, withModules: Uint32Array): TupleIndex {
  const retired = TupleIndex.of(metaPairs(snapshot, [TYPE], ckr.Null)[0]);
  const cells = new TupleIndex();
  const [typed] = metaPairs(snapshot, [TYPE], olap.Cell);
  for (let ids of areEqual(typed, withModules) ? [typed] : [typed, withModules]) {
    const isLive = (row: number) => !retired.has(ids[row]);
    if (retired.size > 0) ids = gather(ids, rowsPassing(ids.length, isLive));
    cells.addAll([ids], ids.length);
  }
  return cells;
}

function readDimensions(snapshot: Snapshot): number[] {
  const root = olap.hasDimensionAttributeValue;
  const { sources, targets } = metaLinks(snapshot, [iri(rdfs.subPropertyOf)], root);
  // A reasoner may have made the root a subproperty of itself.
  return Array.from(sources).filter((property, i) => property !== targets[i]);
}

/** Puts each value at its key's number. Stops at the row that gives a key a second value. */
function scatter(
  numbers: TupleIndex,
  keys: Uint32Array,
  values: Uint32Array,
  column: Uint32Array,
): number {
  for (let row = 0; row < keys.length; row++) {
    const at = numbers.find(keys[row]);
    if (at === ABSENT) continue;
    if (column[at] !== 0 && column[at] !== values[row]) return row;
    column[at] = values[row];
  }
  return keys.length;
}

function areEqual(a: Uint32Array, b: Uint32Array): boolean {
  const bytes = (ids: Uint32Array) => Buffer.from(ids.buffer, ids.byteOffset, ids.byteLength);
  return bytes(a).equals(bytes(b));
}

function inverse(order: Uint32Array): Uint32Array {
  const places = newIds(order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}
