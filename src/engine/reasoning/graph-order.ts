import { META_GRAPHS } from '../../olap/cube/vocabulary.js';
import { NOWHERE, type ContextOrder } from '../../reasoning/closure/context-order.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Scope } from './options.js';

/** The context of a merge of graphs. It meets no other. */
export const MERGED = 0;

export const contextOfGraph = (graph: number): number => graph + 1;
export const graphOfContext = (context: number): number => context - 1;

/**
 * Each graph is a context that sees the global knowledge. A graph gets every conclusion that has a
 * premise of its own, even one that the global knowledge has too: `GRAPH` shows nothing else of that.
 */
export class GraphOrder implements ContextOrder {
  readonly roots: number[];
  /** Each sees those before it: the default graph, then the meta graphs. */
  readonly global: number[];

  constructor(dictionary: Dictionary, { merged, hasGraphs }: Scope) {
    const meta = META_GRAPHS.map((graph) => dictionary.intern(graph)).reverse();
    this.global = [DEFAULT_GRAPH, ...meta].map(contextOfGraph);
    this.roots = [...(merged ? [MERGED] : []), ...(hasGraphs ? [this.global[0]] : [])];
  }

  meet(a: number, b: number): number {
    if (a === b) return a;
    if (a === MERGED || b === MERGED) return NOWHERE;
    for (const context of this.global) {
      if (a === context) return b;
      if (b === context) return a;
    }
    return NOWHERE;
  }

  isRepeated(context: number): boolean {
    return this.global.includes(context);
  }

  meetings(): number[] {
    return [];
  }

  overlapping(context: number): number[] | undefined {
    if (context === MERGED) return [MERGED];
    return this.global.includes(context) ? undefined : [...this.global, context];
  }
}
