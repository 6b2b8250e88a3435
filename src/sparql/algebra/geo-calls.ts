import { GEOF } from '../../rdf/vocabulary.js';
import type { Expression } from './algebra.js';

/** Whether it calls one of GeoSPARQL's functions, other than inside an EXISTS. */
export const callsGeoFunction = (expression: Expression): boolean =>
  expression.type === 'call' &&
  (expression.name.startsWith(GEOF) || expression.operands.some(callsGeoFunction));
