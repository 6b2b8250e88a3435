/** What the `<key>` elements of a GraphML document say to do with its `<data>`. */
import { QuadcubeError } from '../../runtime/errors.js';
import { excerpt } from '../read/document-terms.js';
import type { Element } from './graph-builder.js';
import { labelsIn } from './graphml-labels.js';
import { jsonItems, Key } from './keys.js';
import type { Names } from './names.js';
import { STRING, typeNamed } from './value-types.js';

export type Attributes = Record<string, string | undefined>;
export type Owner = 'node' | 'edge';

/** The keys that hold labels and types: ours, which are also those of Neo4j's APOC, and TinkerPop's. */
const LABEL_KEYS = { node: /^(labels|labelV)$/, edge: /^(label|labelE)$/ };

export class GraphmlKey {
  /** The text for elements that have none. */
  default: string | undefined;
  private readonly domain: string;
  private readonly name: string;
  private readonly isList: boolean;
  private readonly isText: boolean;
  private readonly key: Key;

  constructor(id: string, attributes: Attributes, names: Names) {
    const typeName = attributes['attr.list'] ?? attributes['attr.type'] ?? 'string';
    const type = typeNamed(typeName);
    if (!type)
      throw new QuadcubeError('syntax', `the key has the unknown type "${excerpt(typeName)}"`);
    this.domain = attributes.for ?? 'all';
    this.name = attributes['attr.name'] || id;
    this.isList = attributes['attr.list'] !== undefined;
    this.isText = type === STRING;
    this.key = new Key(this.name, type, names);
  }

  isFor(owner: Owner): boolean {
    return this.domain === owner || this.domain === 'all';
  }

  apply(text: string, owner: Owner, element: Element): void {
    if (this.holdsLabels(text, owner, element)) addLabels(text, owner, element);
    else if (this.isText && owner === 'edge' && this.name === 'graph') element.graph = text.trim();
    else for (const item of this.isList ? jsonItems(text) : [text]) element.add(this.key, item);
  }

  /** APOC repeats an edge's type under the key that a property named `label` has too. */
  private holdsLabels(text: string, owner: Owner, { labels }: Element): boolean {
    const isOtherType = owner === 'edge' && labels.length > 0 && labels[0] !== text.trim();
    return this.isText && !isOtherType && LABEL_KEYS[owner].test(this.name);
  }
}

export function addLabels(text: string, owner: Owner, element: Element): void {
  for (const label of owner === 'node' ? labelsIn(text) : [text]) element.label(label);
}
