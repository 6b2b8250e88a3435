/** The words and shapes of https://www.w3.org/TR/json-ld11/ that all steps of reading share. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { excerpt } from '../document-terms.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

const KEYWORDS = new Set(
  `@base @container @context @direction @graph @id @import @included @index @json @language @list @nest
  @none @prefix @propagate @protected @reverse @set @type @value @version @vocab`.split(/\s+/),
);

export const isKeyword = (word: string): boolean => word[0] === '@' && KEYWORDS.has(word);

/** Such words are kept for later versions, and mean nothing until then. */
export const isReserved = (word: string): boolean => /^@[a-z]+$/i.test(word) && !isKeyword(word);

export const isLabel = (id: string): boolean => id.startsWith('_:');

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isDirection = (value: Json): value is 'ltr' | 'rtl' =>
  value === 'ltr' || value === 'rtl';

export const listOf = (value: Json): Json[] => (Array.isArray(value) ? value : [value]);

/** `code` is one of https://www.w3.org/TR/json-ld11-api/#jsonlderrorcode, so that users can look it up. */
export function refuse(code: string, culprit: Json | undefined): never {
  throw new QuadcubeError('syntax', `${code}: ${excerpt(JSON.stringify(culprit ?? null))}`);
}
