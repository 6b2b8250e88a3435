import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TextOrder } from '../../store/dictionary/text-order.js';

/** Nodes in the order of their N-Triples forms, which unlike their ids does not depend on how they were loaded. */
export class NodeOrder {
  private readonly texts: TextOrder;

  constructor(
    dictionary: Dictionary,
    private readonly nodes: Uint32Array,
  ) {
    this.texts = new TextOrder(dictionary);
  }

  precedes(node: number, other: number): boolean {
    return this.texts.precedes(this.nodes[node], this.nodes[other]);
  }
}
