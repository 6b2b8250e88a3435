/** The entries of one JSON object whose keys are keywords, and what they make of it. */
import { hasScheme } from '../../../rdf/iri.js';
import type { Context } from './context.js';
import { ValueItem } from './items.js';
import { isDirection, refuse, type Json, type JsonObject } from './syntax.js';

/** By keyword, whatever alias stood for it. */
export class Keywords {
  id: Json | undefined = undefined;
  type: Json | undefined = undefined;
  value: Json | undefined = undefined;
  language: Json | undefined = undefined;
  direction: Json | undefined = undefined;
  index: Json | undefined = undefined;
  list: Json | undefined = undefined;
  set: Json | undefined = undefined;
  graph: Json | undefined = undefined;
  reverse: Json | undefined = undefined;
  included: Json | undefined = undefined;
  /** How many of the above it has, `@index` aside. */
  count = 0;

  take(keyword: string, json: Json): void {
    const field = FIELDS.get(keyword);
    if (!field || (field === 'language' && json === null)) return;
    const earlier = this[field];
    if (earlier === undefined) {
      this[field] = json;
      if (field !== 'index') this.count++;
    } else if (field === 'type' || field === 'included') this[field] = [earlier, json].flat();
    else refuse('colliding keywords', keyword);
    if (typeof json === 'string') return;
    if (field === 'id' || field === 'index') refuse(`invalid ${keyword} value`, json);
    if (field === 'language') refuse('invalid language-tagged string', json);
  }

  /** Nothing for a null: https://www.w3.org/TR/json-ld11/#value-objects */
  toValue(context: Context, whole: JsonObject, hasProperties: boolean): ValueItem | undefined {
    const { value = null, type: givenType, language, direction } = this;
    const tags = Number(language !== undefined) + Number(direction !== undefined);
    const isTyped = givenType !== undefined;
    if (hasProperties || this.count > 1 + (isTyped ? 1 : tags))
      refuse('invalid value object', whole);
    if (direction !== undefined && !isDirection(direction))
      refuse('invalid base direction', direction);
    const type = typeof givenType === 'string' ? context.expandType(givenType) : undefined;
    if (type === '@json') return new ValueItem(value, type);
    if (value === null) return undefined;
    if (typeof value === 'object') refuse('invalid value object value', value);
    if (language !== undefined && typeof value !== 'string')
      refuse('invalid language-tagged value', whole);
    if (isTyped && !(type && hasScheme(type))) refuse('invalid typed value', whole);
    return new ValueItem(value, type ?? undefined, language as string | undefined, direction);
  }
}

const FIELDS = new Map(
  (
    [
      ...(['id', 'type', 'value', 'language', 'direction', 'index'] as const),
      ...(['list', 'set', 'graph', 'reverse', 'included'] as const),
    ] as const
  ).map((field) => [`@${field}`, field]),
);
