/**
 * Every function and operator that evaluates all its operands and fails if one of them does:
 * https://www.w3.org/TR/sparql11-query/#SparqlOps. The rest (`&&`, `||`, BOUND, IF, COALESCE and
 * EXISTS) are the evaluator's.
 */
import { QuadcubeError } from '../../runtime/errors.js';
import { AFN, FN, GEOF, MATH } from '../../rdf/vocabulary.js';
import { arithmeticFunctions } from './arithmetic.js';
import { castFunctions } from './casts.js';
import { comparisonFunctions } from './compare.js';
import { dateFunctions } from './dates.js';
import { geoSparql } from './geosparql.js';
import { hashFunctions } from './hashes.js';
import { jenaFunctions } from './libraries/jena.js';
import { mathFunctions } from './libraries/math.js';
import { xpathFunctions } from './libraries/xpath.js';
import { regexFunctions } from './regex/matching.js';
import type { FunctionTable, SparqlFunction } from './sparql-function.js';
import { stringFunctions } from './strings.js';
import { termFunctions } from './terms.js';
import { tripleTermFunctions } from './triple-terms.js';

export { createFunctionContext } from './sparql-function.js';
export type { FunctionContext, SparqlFunction } from './sparql-function.js';

const under = (namespace: string, table: FunctionTable): FunctionTable =>
  Object.fromEntries(Object.entries(table).map(([name, one]) => [namespace + name, one]));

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
    ...tripleTermFunctions,
    ...under(AFN, jenaFunctions),
    ...under(FN, xpathFunctions),
    ...under(MATH, mathFunctions),
  }),
);

/** `name` is as in the algebra: an operator, a built-in in lower case, or a bare IRI. */
export function findFunction(name: string): SparqlFunction | undefined {
  const known = FUNCTIONS.get(name);
  if (known || !name.startsWith(GEOF)) return known;
  const [{ geoFunctions }, local] = [geoSparql.get(), name.slice(GEOF.length)];
  return Object.hasOwn(geoFunctions, local) ? geoFunctions[local] : undefined;
}

/** The bare IRIs of the functions that are not casts. */
export async function extensionFunctions(): Promise<string[]> {
  const { geoFunctions } = await geoSparql.load();
  return [...FUNCTIONS.keys(), ...Object.keys(under(GEOF, geoFunctions))].filter((name) =>
    [AFN, FN, GEOF, MATH].some((start) => name.startsWith(start)),
  );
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
