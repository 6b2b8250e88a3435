/**
 * Partial results as triples beside a result. Users store them, so the recipe is fixed. The property
 * is `urn:quadcube:partial:FUNCTION:RESULT:SOURCE`, with hashes of the result's property and of what
 * is aggregated. The value is a string of fields with a space between:
 *
 *     origin   a hash of the subject and its module, so that no merge makes two of them one; or of
 *              a fact that lies in several cells, so that a merge of those cells does
 *     left     how many values of the aggregated property it accounts for in its module
 *     count    and then, as terms, the `value` and the `squares` of a `PartialResult`, if it has them
 *
 * A count of individuals has the individuals themselves as values instead.
 */
import { hash } from 'node:crypto';
import { QuadcubeError } from '../../../runtime/errors.js';
import { isLiteral, literal, literalParts, type Term } from '../../../rdf/term.js';
import { isNumeric, termOf, valueOf } from '../../../rdf/value.js';
import { QC } from '../../../rdf/vocabulary.js';
import type { MeasureFunction } from '../../definition/schema.js';
import { DIGITS } from '../../generated-iris.js';
import { canCombine, needsNumbers, type PartialResult } from '../partials.js';

export const PARTIAL_START = `<${QC}partial:`;

export interface StoredPartial extends PartialResult {
  origin: string;
  left: number;
}

export const digest = (text: string): string => hash('sha256', text, 'hex').slice(0, DIGITS);

/** How the properties begin that keep partial results of this function under this property. */
export const partialsStart = (name: MeasureFunction, result: Term): string =>
  `${PARTIAL_START}${name}:${digest(result)}:`;

export const partialProperty = (name: MeasureFunction, result: Term, source: string): Term =>
  `${partialsStart(name, result)}${digest(source)}>`;

export function writePartial({ origin, left, count, value, squares }: StoredPartial): Term {
  const terms = [value, squares].flatMap((one) => (one ? [termOf(one)] : []));
  return literal([origin, left, count, ...terms].join(' '));
}

const FIELDS = /^(\w+) (\d+) ([1-9]\d*)(?: (.+))?$/s;

export function readPartial(name: MeasureFunction, term: Term): StoredPartial {
  const fields = isLiteral(term) ? FIELDS.exec(literalParts(term).lexical) : null;
  const rest = fields?.at(4);
  const values = (rest === undefined ? [] : name === 'stddev' ? rest.split(' ') : [rest]).map(
    valueOf,
  );
  const expected = name === 'count' || !canCombine(name) ? 0 : name === 'stddev' ? 2 : 1;
  if (!fields || values.length !== expected || (needsNumbers(name) && !values.every(isNumeric))) {
    throw new QuadcubeError('invalid', `${term} is no partial result of "${name}".`);
  }
  const [value, squares] = values;
  return { origin: fields[1], left: Number(fields[2]), count: Number(fields[3]), value, squares };
}

export const leftBy = (partial: Term): number => Number(partial.split(' ', 2).at(1)) || 0;
