/** `=` on triple terms: https://www.w3.org/TR/sparql12-query/#func-sameValue */
import { literal } from '../../../rdf/term.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { list, type Sql } from '../../sql/text.js';
import { bind, bindAll, choose } from '../syntax.js';
import { isTripleTermSql } from '../term-parts.js';
import { headOf, innermostOf } from './parts.js';

const NANS = list([xsd.double, xsd.float].map((type) => literal('NaN', type)));

/**
 * `=` on any two terms, given that on terms other than triple terms, whose SQL is written once.
 * The innermost terms are compared by value, where NaN is the same as NaN, and the heads as text.
 */
export function equalsPartByPart(a: Sql, b: Sql, equals: (x: Sql, y: Sql) => Sql): Sql {
  const depthOf = (term: Sql) => `regexp_count(${headOf(term)}, ' ')`;
  const ofInnermost = bindAll(
    [a, b].map(innermostOf),
    ([x, y]) =>
      `(${isTripleTermSql(a)} AND ${x} IN ${NANS} AND ${y} IN ${NANS} OR ${equals(x, y)})`,
  );
  return choose(
    [
      [`${a} IS NULL OR ${b} IS NULL`, 'NULL'],
      [`${depthOf(a)} <> ${depthOf(b)}`, 'false'],
    ],
    // An error stays one even where the heads differ.
    bind(ofInnermost, (truth) => `(int(${truth}) + int(${headOf(a)} = ${headOf(b)}) = 2)`),
  );
}
