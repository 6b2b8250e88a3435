/** A constant that a GeoSPARQL function cannot use would make a filter drop every row in silence. */
import { geometryProblem } from '../../rdf/geometry/literals.js';
import type { Term } from '../../rdf/term.js';
import { valueOf } from '../../rdf/value.js';
import { GEOF } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Expression } from '../algebra/algebra.js';
import { geoFunctions, patternOf } from './geo-functions.js';
import { unitOf } from './units.js';

const LONGEST_EXAMPLE = 100;

export function invalidGeoOperands(iri: string, operands: Expression[]): Warning[] {
  const name = iri.slice(GEOF.length);
  if (!Object.hasOwn(geoFunctions, name)) return [];
  return operands.flatMap((operand, place) => {
    const problem = operand.type === 'term' && problemOf(name, place, operand.term);
    if (!problem) return [];
    const message = `geof:${name} has no value for any row, because of its argument ${place + 1}: ${problem}.`;
    const example = operand.term.slice(0, LONGEST_EXAMPLE).toWellFormed();
    return [{ code: 'invalid-geometry', message, count: 1, example }];
  });
}

function problemOf(name: string, place: number, term: Term): string | undefined {
  if (place === 2 && name === 'relate')
    return patternOf(valueOf(term)) ? undefined : 'a pattern is nine of T, F, 0, 1, 2 and *';
  if (place === 2) return unitOf(valueOf(term)) ? undefined : 'it is no unit such as uom:metre';
  return place < geoFunctions[name].geometries ? geometryProblem(term) : undefined;
}
