/** https://www.w3.org/TR/sparql11-query/#construct */
import { atomsOf, isBlankNode, isTripleTerm, tripleTermParts } from '../../rdf/term.js';
import { isVariable, type Operand, type Triple } from '../../sparql/algebra/algebra.js';
import { bindAll, struct } from '../expressions/syntax.js';
import { isIriSql, isNodeSql } from '../expressions/term-parts.js';
import { tripleTermSql } from '../expressions/triples/parts.js';
import { text, type Sql } from '../sql/text.js';
import type { Context } from './context.js';
import { numbered } from './evaluate.js';
import { column, type Relation } from './relation.js';
import { columnsIn } from './scope.js';
import { NULL, table, type Table } from './table.js';
import { inlineTable } from './patterns/values.js';

const WELL_FORMED = `${isNodeSql('s')} AND ${isIriSql('p')} AND o IS NOT NULL`;

/** An operand, or any other text, for each column. */
export type TemplateRow = Record<'s' | 'p' | 'o', Operand> & Record<string, string>;

/** Each triple once, as `s`, `p` and `o`. */
export function construct(template: Triple[], solutions: Relation, context: Context): Table {
  if (template.length === 0) return inlineTable(['s', 'p', 'o'], []);
  const rows = template.map(({ subject: s, predicate: p, object: o }) => ({ s, p, o }));
  return instantiate(rows, solutions, context);
}

/** The distinct rows that make RDF triples. A blank node of the template is a new one in each solution. */
export function instantiate(template: TemplateRow[], solutions: Relation, context: Context): Table {
  const atoms = template.flatMap(({ s, o }) => [s, o].flatMap(atomsOf));
  const blankNodes = [...new Set(atoms.filter(isBlankNode))];
  const solution = context.hidden('solution');
  const rows = blankNodes.length > 0 ? numbered(solutions, solution, context) : solutions;

  const termOf = (operand: Operand): Sql => {
    if (isVariable(operand)) return columnsIn(rows)(operand) ?? NULL;
    if (isTripleTerm(operand))
      return bindAll(tripleTermParts(operand).map(termOf), ([s, p, o]) => tripleTermSql(s, p, o));
    return isBlankNode(operand)
      ? `concat('_:', ${column(solution)}, 't${blankNodes.indexOf(operand)}')`
      : text(operand);
  };
  const structs = template.map((row) =>
    struct(Object.fromEntries(Object.entries(row).map(([name, one]) => [name, termOf(one)]))),
  );
  return table(
    [rows.table],
    (from) =>
      `SELECT DISTINCT * FROM (SELECT inline(array(${structs.join(', ')})) FROM ${from}) WHERE ${WELL_FORMED}`,
  );
}
