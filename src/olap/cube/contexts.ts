import type { Term } from '../../rdf/term.js';
import { scratchIds } from '../../runtime/memory/buffers.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { cubeOf, type Cube } from './cube.js';
import { ListCache } from './list-cache.js';
import { metaGraphs } from './meta-graphs.js';
import { findCell } from './names/names.js';

/** The context of the meta graphs and the default graph. */
export const GLOBAL = 0;

export const contextOfCell = (cell: number): number => cell + 1;
export const cellOfContext = (context: number): number => context - 1;

/**
 * Whose knowledge includes what. A context is a group of graphs that are always known together:
 * the global knowledge, the two modules of a cell, or any other graph by itself. A context sees
 * those whose triples are in its knowledge.
 */
export class Contexts {
  /** Contexts from here on are those of other graphs. */
  readonly firstOther: number;
  readonly globalGraphs: number[];
  private readonly known = new ListCache((context) => {
    const cells = context === GLOBAL ? [] : this.cube!.covering(cellOfContext(context));
    const contexts = scratchIds(cells.length + 1);
    for (let i = 0; i < cells.length; i++) contexts[i + 1] = contextOfCell(cells[i]);
    return contexts;
  });

  /** Without a cube, all graphs make up one context. */
  constructor(private readonly cube?: Cube) {
    this.firstOther = contextOfCell(cube?.cells.length ?? 0);
    this.globalGraphs = [DEFAULT_GRAPH, ...(cube ? metaGraphs(cube.snapshot) : [])];
  }

  readonly of = (graph: number): number => {
    if (!this.cube) return GLOBAL;
    const cell = this.cube.ownerOf(graph);
    if (cell !== ABSENT) return contextOfCell(cell);
    return this.globalGraphs.includes(graph) ? GLOBAL : this.firstOther + graph;
  };

  /** The contexts that this one sees, itself included, ascending. */
  readonly above = (context: number): Uint32Array => {
    if (context >= this.firstOther) return Uint32Array.of(GLOBAL, context);
    return this.known.get(context);
  };

  sees(context: number, other: number): boolean {
    if (other === context || other === GLOBAL) return true;
    return context < this.firstOther && indexOfSorted(this.above(context), other) >= 0;
  }
}

/** The graphs that make up a cell's knowledge. */
export function knowledgeGraphs(snapshot: Snapshot, name: Term): number[] {
  const cube = cubeOf(snapshot);
  const modules = cube
    .covering(findCell(cube, name, 'cell'))
    .flatMap((cell) => [cube.asserted.graphs[cell], cube.inferred.graphs[cell]]);
  return [DEFAULT_GRAPH, ...metaGraphs(snapshot), ...modules.filter((graph) => graph !== ABSENT)];
}
