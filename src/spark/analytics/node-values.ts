/** From what an analytic found to the quads that say so. */
import type { CommonParameters } from '../../olap/analytics/analytic.js';
import { Kind } from '../../rdf/kind.js';
import { iri, type Term } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { numberTerm } from '../expressions/numbers/number-spelling.js';
import { floatingNumber } from '../expressions/numbers/numbers.js';
import { text, type Sql } from '../sql/text.js';

export const ownTerm = (name: string): Term => iri(`urn:quadcube:${name}`);

/** `values` is a statement that gives two terms, (term, value). */
export function quadsOf(step: CommonParameters & { operator: string }, values: Sql): Sql {
  const { property = ownTerm(step.operator), graph = ownTerm('analytics') } = step;
  return `SELECT term AS s, ${text(property)} AS p, value AS o, ${text(graph)} AS g FROM (${values})`;
}

export const integerTerm = (integer: Sql): Sql =>
  `concat('"', CAST(${integer} AS STRING), ${text(`"^^<${xsd.integer}>`)})`;

export const doubleTerm = (double: Sql): Sql => numberTerm(floatingNumber(Kind.Double, double));
