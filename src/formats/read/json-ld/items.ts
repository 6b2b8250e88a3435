/** What a document expands to. Its IRIs are in full, and not yet checked. */
import type { Json } from './syntax.js';

export type Item = NodeItem | ValueItem | ListItem;

export interface Statements {
  predicate: string;
  objects: Item[];
  /** Whether the node is the object, and `objects` are the subjects. */
  isReverse: boolean;
}

export class NodeItem {
  /** Null for a reserved word, which names nothing. */
  id: string | null | undefined = undefined;
  statements: Statements[] = [];
  /** It is expanded as it is read, since it is often the whole document. */
  graph: Iterable<Item> | undefined = undefined;
  included: Item[] | undefined = undefined;

  static named(id: string | null): NodeItem {
    const node = new NodeItem();
    node.id = id;
    return node;
  }

  static ofGraph(item: Item): NodeItem {
    const node = new NodeItem();
    node.graph = [item];
    return node;
  }

  add(predicate: string, objects: Item[], isReverse = false): void {
    this.statements.push({ predicate, objects, isReverse });
  }

  /** Whether it says nothing but what its graph holds. */
  get isGraph(): boolean {
    return this.graph !== undefined && this.statements.length === 0 && !this.included;
  }
}

export class ValueItem {
  constructor(
    readonly value: Json,
    /** An IRI, or `@json`. */
    readonly type?: string,
    readonly language?: string | null,
    readonly direction?: string | null,
  ) {}
}

export class ListItem {
  constructor(readonly items: Item[]) {}
}
