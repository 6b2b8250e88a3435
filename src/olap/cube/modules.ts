/** Which graphs belong to which cell. */
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, newIds } from '../../runtime/memory/buffers.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { greatestKey } from '../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { malformedCube } from '../refusal.js';
import { SuffixedNames } from './names/suffixed-names.js';
import { ckr, META_GRAPHS, withSuffix } from './vocabulary.js';

export const MODULE_SUFFIXES = ['-mod', '-inf'] as const;

/** One of the two modules of each cell. */
export interface Modules {
  /** `ABSENT` for a graph that no quad mentions. */
  readonly graphs: Uint32Array;
  term(cell: number): Term;
}

/** The modules of one kind, and the cell of each. */
class Claims {
  readonly numbers = new TupleIndex();
  readonly owners = new IdList();

  constructor(readonly graphs: Uint32Array) {}

  ownerOf(graph: number): number {
    const number = this.numbers.find(graph);
    return number === ABSENT ? ABSENT : this.owners.ids[number];
  }
}

/**
 * Refuses a graph that cannot be a module, or is one twice. Few cubes name their inferred modules,
 * and looking up a name for each cell is slow, so that waits until someone asks or it may be refused.
 */
export class CellModules {
  readonly asserted: Modules;
  readonly inferred: Modules;
  private readonly inferredNames: SuffixedNames;
  private readonly ofAsserted: Claims;
  private ofInferred: Claims | undefined;

  /**
   * `named` has for each cell the graph that the meta graphs name, or 0. `readingOrder` lists the
   * cells about as their names lie in memory.
   */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly cells: Uint32Array,
    private readonly readingOrder: Uint32Array,
    named: { asserted: Uint32Array; inferred: Uint32Array },
  ) {
    const { dictionary } = snapshot;
    const [mod, inf] = MODULE_SUFFIXES;
    const termOf = (graphs: Uint32Array, suffix: string) => (cell: number) =>
      graphs[cell] === 0
        ? withSuffix(dictionary.term(cells[cell]), suffix)
        : dictionary.term(graphs[cell]);
    this.inferredNames = new SuffixedNames(dictionary, inf);
    this.ofAsserted = this.claim(named.asserted, mod);
    this.asserted = { graphs: this.ofAsserted.graphs, term: termOf(named.asserted, mod) };
    const readInferred = () =>
      (this.ofInferred ??= this.claim(named.inferred, inf, this.ofAsserted));
    this.inferred = {
      get graphs() {
        return readInferred().graphs;
      },
      term: termOf(named.inferred, inf),
    };
    if (greatestKey(named.inferred) > 0 || this.mayClash(named.asserted)) readInferred();
  }

  ownerOf(graph: number): number {
    const cell = this.ofAsserted.ownerOf(graph);
    if (cell !== ABSENT) return cell;
    if (!this.ofInferred && this.looksInferred(graph)) void this.inferred.graphs;
    return this.ofInferred?.ownerOf(graph) ?? ABSENT;
  }

  private looksInferred(graph: number): boolean {
    const isStored = graph !== DEFAULT_GRAPH && graph < this.snapshot.dictionary.firstOverlayId;
    return isStored && this.inferredNames.hasSuffix(graph);
  }

  /** Whether a cell's name with the suffix may be that of an asserted module, or of a meta graph. */
  private mayClash(asserted: Uint32Array): boolean {
    const stem = this.snapshot.dictionary.find(ckr.globalInferred.replace('-inf', ''));
    if (stem !== 0 && this.cells.includes(stem)) return true;
    const graphs = gather(asserted, this.readingOrder);
    for (let i = 0; i < graphs.length; i++) {
      if (graphs[i] !== 0 && this.inferredNames.hasSuffix(graphs[i])) return true;
    }
    return false;
  }

  private claim(named: Uint32Array, suffix: string, earlier?: Claims): Claims {
    const { cells, readingOrder } = this;
    const { dictionary } = this.snapshot;
    const names = new SuffixedNames(dictionary, suffix);
    const [global, globalInferred] = META_GRAPHS.map((graph) => dictionary.find(graph));
    const claims = new Claims(newIds(cells.length));
    const { graphs, numbers, owners } = claims;
    for (let i = 0; i < cells.length; i++) {
      if ((i & 0xfff) === 0) checkBudget();
      const cell = readingOrder[i];
      const graph = named[cell] || names.find(cells[cell]);
      graphs[cell] = graph || ABSENT;
      if (graph === 0) continue;
      if (graph === global || graph === globalInferred || dictionary.kind(graph) > Kind.Iri) {
        const [module, name] = dictionary.terms([graph, cells[cell]]);
        throw malformedCube(`${module} cannot be a module of cell ${name}`);
      }
      const isNew = numbers.add(graph) === owners.length;
      const other = isNew ? (earlier?.ownerOf(graph) ?? ABSENT) : claims.ownerOf(graph);
      if (other !== ABSENT) {
        const [module, first, second] = dictionary.terms([graph, cells[other], cells[cell]]);
        throw malformedCube(`${module} is a module of ${first} and again of ${second}`);
      }
      owners.push(cell);
    }
    return claims;
  }
}
