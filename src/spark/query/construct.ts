/** https://www.w3.org/TR/sparql11-query/#construct */
import { isBlankNode } from '../../rdf/term.js';
import { isVariable, type Operand, type Triple } from '../../sparql/algebra/algebra.js';
import { text, type Sql } from '../sql/text.js';
import type { Context } from './context.js';
import { numbered } from './evaluate.js';
import { column, type Relation } from './relation.js';
import { columnsIn } from './scope.js';
import { NULL, table, type Table } from './table.js';
import { inlineTable } from './patterns/values.js';

const WELL_FORMED = `left(s, 1) IN ('<', '_') AND left(p, 1) = '<' AND o IS NOT NULL`;

/** Each triple once, as `s`, `p` and `o`. A blank node of the template is a new one in each solution. */
export function construct(template: Triple[], solutions: Relation, context: Context): Table {
  if (template.length === 0) return inlineTable(['s', 'p', 'o'], []);
  const triples = template.map(({ subject, predicate, object }) => [subject, predicate, object]);
  const blankNodes = [...new Set(triples.flat().filter(isBlankNode))];
  const solution = context.hidden('solution');
  const rows = blankNodes.length > 0 ? numbered(solutions, solution, context) : solutions;

  const termOf = (operand: Operand): Sql => {
    if (isVariable(operand)) return columnsIn(rows)(operand) ?? NULL;
    return isBlankNode(operand)
      ? `concat('_:', ${column(solution)}, 't${blankNodes.indexOf(operand)}')`
      : text(operand);
  };
  const structs = triples.map((operands) => {
    const [s, p, o] = operands.map(termOf);
    return `named_struct('s', ${s}, 'p', ${p}, 'o', ${o})`;
  });
  return table(
    [rows.table],
    (from) =>
      `SELECT DISTINCT s, p, o FROM (SELECT inline(array(${structs.join(', ')})) FROM ${from}) WHERE ${WELL_FORMED}`,
  );
}
