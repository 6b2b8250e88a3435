/** https://www.w3.org/TR/json-ld11-api/#expansion-algorithm, less what no quad depends on. */
import { hasScheme } from '../../../rdf/iri.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { excerpt, type DocumentTerms } from '../document-terms.js';
import type { Context, Definition } from './context.js';
import { ListItem, NodeItem, ValueItem, type Item } from './items.js';
import { Keywords } from './keywords.js';
import { expandMap, isMap } from './maps.js';
import type { ContextProcessor } from './process-context.js';
import { isKeyword, isObject, listOf, refuse, type Json, type JsonObject } from './syntax.js';

const IGNORED_KEYS =
  'Keys that the JSON-LD context maps to no IRI were ignored, with their values. Define them, or set "@vocab".';

/** The definition of the key that a value stands under, if that is a term. */
type Property = Definition | undefined;

export class Expander {
  constructor(
    readonly contexts: ContextProcessor,
    private readonly terms: DocumentTerms,
  ) {}

  /** One by one, so that a large document is never held twice. */
  *each(context: Context, json: Json): Generator<Item> {
    for (const one of listOf(json)) yield* this.expand(context, undefined, one);
  }

  /** `isInMap` is for the values of a map, which still see the contexts of their parent's types. */
  expand(context: Context, property: Property, json: Json, isInMap = false): Item[] {
    const items: Item[] = [];
    this.collect(items, context, property, json, isInMap);
    return items;
  }

  private collect(
    items: Item[],
    context: Context,
    property: Property,
    json: Json,
    isInMap = false,
  ) {
    if (json === null) return;
    if (Array.isArray(json)) {
      for (const one of json) this.collect(items, context, property, one, isInMap);
    } else if (typeof json === 'object') this.object(items, context, property, json, isInMap);
    else if (!property?.scoped) items.push(expandScalar(context, property, json));
    else {
      const scoped = this.contexts.ofProperty(context, property.scoped);
      items.push(expandScalar(scoped, scoped.terms.get(property.term), json));
    }
  }

  private list(context: Context, property: Property, json: Json): ListItem {
    const items: Item[] = [];
    for (const one of listOf(json)) {
      if (Array.isArray(one)) items.push(this.list(context, property, one));
      else this.collect(items, context, property, one);
    }
    return new ListItem(items);
  }

  private object(items: Item[], outer: Context, key: Property, json: JsonObject, isInMap: boolean) {
    let untyped = outer.previous && !isInMap && !isReference(outer, json) ? outer.previous : outer;
    untyped = this.contexts.ofProperty(untyped, key?.scoped);
    if (json['@context'] !== undefined) untyped = this.contexts.embedded(untyped, json['@context']);
    const context = untyped.hasScopedTerms ? this.withTypes(untyped, json) : untyped;

    const [node, keywords] = [new NodeItem(), new Keywords()];
    this.entries(node, keywords, context, json);
    const hasProperties = node.statements.length > 0;
    if (keywords.value !== undefined) {
      const value = keywords.toValue(untyped, json, hasProperties);
      if (value) items.push(value);
    } else if (keywords.list !== undefined || keywords.set !== undefined) {
      if (hasProperties || keywords.count > 1) refuse('invalid set or list object', json);
      const property = key && context.terms.get(key.term);
      if (keywords.list !== undefined) items.push(this.list(context, property, keywords.list));
      else this.collect(items, context, property, keywords.set!);
    } else if (hasProperties || keywords.language === undefined || keywords.count > 1) {
      items.push(this.complete(node, keywords, context, untyped));
    }
  }

  private withTypes(untyped: Context, json: JsonObject): Context {
    let context = untyped;
    const keys = Object.keys(json).filter((key) => untyped.expandKey(key) === '@type');
    for (const key of keys.sort()) {
      const types = listOf(json[key]!).filter((type) => typeof type === 'string');
      for (const type of types.sort())
        context = this.contexts.ofType(context, untyped.terms.get(type)?.scoped);
    }
    return context;
  }

  private entries(node: NodeItem, keywords: Keywords, context: Context, json: JsonObject): void {
    for (const key in json) {
      const [iri, value] = [context.expandKey(key), json[key]!];
      if (iri === '@nest') this.nested(node, keywords, context, key, value);
      else if (iri !== null && isKeyword(iri)) keywords.take(iri, value);
      else if (iri !== null && hasScheme(iri)) this.property(node, context, key, iri, value);
      else if (value !== null && context.terms.get(key)?.iri !== null)
        this.terms.warn('json-keys-ignored', IGNORED_KEYS, excerpt(key));
    }
  }

  private nested(node: NodeItem, keywords: Keywords, outer: Context, key: string, json: Json) {
    const context = this.contexts.ofProperty(outer, outer.terms.get(key)?.scoped);
    for (const one of listOf(json)) {
      if (!isObject(one) || hasKeyword(context, one, '@value')) refuse('invalid @nest value', one);
      this.entries(node, keywords, context, one);
    }
  }

  private property(node: NodeItem, context: Context, key: string, iri: string, json: Json): void {
    const property = context.terms.get(key);
    if (!property) return node.add(iri, this.expand(context, property, json));
    const { container, isReverse } = property;
    let items: Item[];
    if (property.type === '@json') items = [new ValueItem(json, '@json')];
    else if (isObject(json) && isMap(property)) items = expandMap(this, context, property, json);
    else if (container[0] === '@list' && Array.isArray(json))
      items = [this.list(context, property, json)];
    else items = this.expand(context, property, json);

    if (container[0] === '@list' && json !== null && !(items[0] instanceof ListItem))
      items = [new ListItem(items)];
    if (container[0] === '@graph' && !isMap(property))
      items = items.map((item) => NodeItem.ofGraph(item));
    if (isReverse && !items.every(isNode)) refuse('invalid reverse property value', json);
    node.add(iri, items, isReverse);
  }

  private complete(node: NodeItem, keywords: Keywords, context: Context, untyped: Context) {
    const { id, type, graph, included, reverse } = keywords;
    if (id !== undefined) node.id = context.expandId(id as string);
    if (type !== undefined) {
      const named = (word: Json) =>
        typeof word === 'string' ? untyped.expandType(word) : refuse('invalid type value', type);
      node.add(
        rdf.type,
        listOf(type).map((word) => NodeItem.named(named(word))),
      );
    }
    if (graph !== undefined) node.graph = this.each(context, graph);
    if (included !== undefined) {
      node.included = this.expand(context, undefined, included);
      if (!node.included.every(isNode)) refuse('invalid @included value', included);
    }
    if (reverse !== undefined) this.reverse(node, context, reverse);
    return node;
  }

  private reverse(node: NodeItem, context: Context, json: Json): void {
    if (!isObject(json)) refuse('invalid @reverse value', json);
    const [inner] = this.expand(context, undefined, json);
    const hasKeywords = Object.keys(json).some(
      (key) => key !== '@context' && isKeyword(context.expandKey(key) ?? ''),
    );
    if (hasKeywords || !isNode(inner)) refuse('invalid reverse property map', json);
    for (const { predicate, objects, isReverse } of inner.statements) {
      if (!isReverse && !objects.every(isNode)) refuse('invalid reverse property value', json);
      node.add(predicate, objects, !isReverse);
    }
  }
}

const isNode = (item: Item): item is NodeItem => item instanceof NodeItem;

const hasKeyword = (context: Context, json: JsonObject, keyword: string): boolean =>
  Object.keys(json).some((key) => context.expandKey(key) === keyword);

/** Whether it is a value, or only the name of a node. Neither leaves the scope of its parent's types. */
const isReference = (context: Context, json: JsonObject): boolean =>
  hasKeyword(context, json, '@value') ||
  (Object.keys(json).length === 1 && hasKeyword(context, json, '@id'));

/** https://www.w3.org/TR/json-ld11-api/#value-expansion */
function expandScalar(context: Context, property: Property, json: string | number | boolean): Item {
  const type = property?.type;
  if (type !== undefined && type[0] !== '@') return new ValueItem(json, type);
  if (typeof json !== 'string') return new ValueItem(json);
  if (type === '@id') return NodeItem.named(context.expandId(json));
  if (type === '@vocab') return NodeItem.named(context.expandType(json));
  const { language = context.language, direction = context.direction } = property ?? context;
  return new ValueItem(json, undefined, language, direction);
}
