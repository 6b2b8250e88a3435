/** Objects whose keys are languages, indexes, names or types: https://www.w3.org/TR/json-ld11/#indexed-values */
import { hasScheme } from '../../../rdf/iri.js';
import { rdf } from '../../../rdf/vocabulary.js';
import type { Context, Definition } from './context.js';
import { NodeItem, ValueItem, type Item } from './items.js';
import type { ContextProcessor } from './process-context.js';
import { listOf, refuse, type Json, type JsonObject } from './syntax.js';

/** What a map needs in order to expand its values. */
interface Values {
  contexts: ContextProcessor;
  expand(context: Context, property: Definition | undefined, json: Json, isInMap?: boolean): Item[];
}

const MAPS = ['@language', '@index', '@id', '@type'];

export const isMap = ({ container }: Definition): boolean =>
  container.some((kind) => MAPS.includes(kind));

export function expandMap(
  values: Values,
  context: Context,
  property: Definition,
  map: JsonObject,
): Item[] {
  const { container, index } = property;
  if (container.includes('@language')) return expandLanguages(context, property, map);
  const [isById, isByType] = [container.includes('@id'), container.includes('@type')];
  const outer = isById || isByType ? (context.previous ?? context) : context;
  return Object.keys(map).flatMap((key) => {
    const inner = isByType
      ? values.contexts.ofProperty(outer, outer.terms.get(key)?.scoped)
      : outer;
    let items = values.expand(inner, inner.terms.get(property.term) ?? property, map[key]!, true);
    if (container.includes('@graph'))
      items = items.map((item) =>
        item instanceof NodeItem && item.isGraph ? item : NodeItem.ofGraph(item),
      );
    if (context.expandKey(key) === '@none' || !(isById || isByType || index)) return items;
    for (const item of items) {
      if (!(item instanceof NodeItem)) refuse('invalid value object', { [key]: map[key] });
      if (isById) item.id ??= context.expandId(key);
      else if (isByType) item.add(rdf.type, [NodeItem.named(context.expandType(key))]);
      else {
        const iri = context.expandKey(index!);
        if (!iri || !hasScheme(iri)) refuse('invalid term definition', { '@index': index });
        item.add(iri, values.expand(context, context.terms.get(index!), key));
      }
    }
    return items;
  });
}

function expandLanguages(context: Context, property: Definition, map: JsonObject): Item[] {
  const { direction = context.direction } = property;
  return Object.keys(map).flatMap((key) => {
    const language = context.expandKey(key) === '@none' ? undefined : key;
    const texts = listOf(map[key]!).filter((text) => text !== null);
    if (texts.some((text) => typeof text !== 'string')) refuse('invalid language map value', map);
    return texts.map((text) => new ValueItem(text, undefined, language, direction));
  });
}
