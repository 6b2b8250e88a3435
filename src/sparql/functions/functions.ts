/**
 * Every function and operator that evaluates all its operands and fails if one of them does:
 * https://www.w3.org/TR/sparql11-query/#SparqlOps. The rest (`&&`, `||`, BOUND, IF, COALESCE and
 * EXISTS) are the evaluator's.
 */
import { QuadcubeError } from '../../runtime/errors.js';
import { arithmeticFunctions } from './arithmetic.js';
import { castFunctions } from './casts.js';
import { comparisonFunctions } from './compare.js';
import { dateFunctions } from './dates.js';
import { hashFunctions } from './hashes.js';
import { regexFunctions } from './regex/matching.js';
import type { SparqlFunction } from './sparql-function.js';
import { stringFunctions } from './strings.js';
import { termFunctions } from './terms.js';

export { createFunctionContext } from './sparql-function.js';
export type { FunctionContext, SparqlFunction } from './sparql-function.js';

const FUNCTIONS = new Map(
  Object.entries({
    ...arithmeticFunctions,
    ...castFunctions,
    ...comparisonFunctions,
    ...dateFunctions,
    ...hashFunctions,
    ...regexFunctions,
    ...stringFunctions,
    ...termFunctions,
  }),
);

/** `name` is as in the algebra: an operator, a built-in in lower case, or a bare IRI. */
export function findFunction(name: string): SparqlFunction | undefined {
  return FUNCTIONS.get(name);
}

/** The function for a call with `count` arguments. Throws if there is none. */
export function requireFunction(name: string, count: number): SparqlFunction {
  const called = findFunction(name);
  if (!called) throw new QuadcubeError('unsupported', `The function <${name}> is not known.`);
  const [least, most] = called.arity;
  if (count < least || count > most) {
    throw new QuadcubeError('syntax', `The function <${name}> cannot take ${count} arguments.`);
  }
  return called;
}
