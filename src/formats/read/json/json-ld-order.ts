/**
 * Puts JSON-LD in the order that lets it be read in one pass:
 * https://www.w3.org/TR/json-ld11-streaming/#streaming-document-form
 */
import type { Limits } from '../limits.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const isObject = (value: Json): value is Record<string, Json> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A number beyond the range of doubles is read as infinite, which `JSON.stringify` would turn into null. */
const scalarText = (value: Json): string =>
  value === Infinity ? '1e999' : value === -Infinity ? '-1e999' : JSON.stringify(value);

export class StreamingOrder {
  /** Whether any key is a keyword. If none is, the document is plain JSON. */
  hasKeywords = false;
  /** `@type`, and every key that some context may make an alias of it. */
  private readonly typeKeys = new Set(['@type']);

  constructor(
    private readonly document: Json,
    private readonly limits: Limits,
  ) {
    this.survey(document, 1);
  }

  /** The document's text, in many small pieces. */
  *pieces(value = this.document): Generator<string> {
    if (Array.isArray(value)) {
      yield '[';
      for (const [i, item] of value.entries()) {
        if (i > 0) yield ',';
        yield* this.pieces(item);
      }
      yield ']';
    } else if (isObject(value)) {
      yield '{';
      const keys = Object.keys(value).sort((a, b) => this.rank(a) - this.rank(b));
      for (const [i, key] of keys.entries()) {
        yield `${i > 0 ? ',' : ''}${JSON.stringify(key)}:`;
        yield* this.pieces(value[key]);
      }
      yield '}';
    } else yield scalarText(value);
  }

  private rank(key: string): number {
    return key === '@context' ? 0 : this.typeKeys.has(key) ? 1 : key === '@id' ? 2 : 3;
  }

  private survey(value: Json, depth: number): void {
    if (typeof value !== 'object' || value === null) return;
    this.limits.check('maxNesting', depth);
    for (const [key, child] of Object.entries(value)) {
      this.hasKeywords ||= key[0] === '@';
      if ((isObject(child) ? child['@id'] : child) === '@type') this.typeKeys.add(key);
      this.survey(child, depth + 1);
    }
  }
}
