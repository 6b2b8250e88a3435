/** https://www.w3.org/TR/xpath-functions-31/#trigonometry. They take any numbers, and give doubles. */
import { Kind } from '../../../rdf/kind.js';
import { doubleOf, floatingValue, isNumeric } from '../../../rdf/value.js';
import type { FunctionTable, SparqlFunction } from '../sparql-function.js';

export function onDoubles(
  count: number,
  compute: (...numbers: number[]) => number,
): SparqlFunction {
  return {
    arity: [count, count],
    apply: (operands) =>
      operands.every(isNumeric)
        ? floatingValue(Kind.Double, compute(...operands.map(doubleOf)))
        : undefined,
  };
}

/** IEEE 754 has 1 where JavaScript has NaN. JavaScript's `**` also misses some powers of ten by a digit. */
function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  return base === 10 && Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent;
}

export const mathFunctions: FunctionTable = {
  pi: onDoubles(0, () => Math.PI),
  exp: onDoubles(1, Math.exp),
  exp10: onDoubles(1, (exponent) => power(10, exponent)),
  log: onDoubles(1, Math.log),
  log10: onDoubles(1, Math.log10),
  pow: onDoubles(2, power),
  sqrt: onDoubles(1, Math.sqrt),
  sin: onDoubles(1, Math.sin),
  cos: onDoubles(1, Math.cos),
  tan: onDoubles(1, Math.tan),
  asin: onDoubles(1, Math.asin),
  acos: onDoubles(1, Math.acos),
  atan: onDoubles(1, Math.atan),
  atan2: onDoubles(2, Math.atan2),
};
