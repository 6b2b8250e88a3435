/** From what an analytic found to the quads that say so. */
import type { CommonParameters } from '../../olap/analytics/analytic.js';
import { Kind } from '../../rdf/kind.js';
import { iri, type Term } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { numberTerm } from '../expressions/numbers/number-spelling.js';
import { floatingNumber } from '../expressions/numbers/numbers.js';
import { text, type Sql } from '../sql/text.js';
import { moduleOfNode, termOfNode, type Graph } from './edges.js';

export const ownTerm = (name: string): Term => iri(`urn:quadcube:${name}`);

/** `values` is a statement that gives a node and a term, (term, value). */
export function quadsOf(step: CommonParameters & { operator: string }, values: Sql): Sql {
  const { property = ownTerm(step.operator), graph = ownTerm('analytics') } = step;
  const home = step.per ? moduleOfNode('term') : text(graph);
  return `SELECT ${termOfNode(step, 'term')} AS s, ${text(property)} AS p, value AS o, ${home} AS g FROM (${values})`;
}

export const integerTerm = (integer: Sql): Sql =>
  `concat('"', CAST(${integer} AS STRING), ${text(`"^^<${xsd.integer}>`)})`;

export const doubleTerm = (double: Sql): Sql => numberTerm(floatingNumber(Kind.Double, double));

/** For a sum of the graph's weights. */
export const sumTerm = ({ areWhole }: Graph, sum: Sql): Sql =>
  areWhole ? integerTerm(`CAST(${sum} AS BIGINT)`) : doubleTerm(sum);
