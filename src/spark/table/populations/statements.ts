/** What a cube without a definition counts: the statements in its cells' modules. */
import type { Term } from '../../../rdf/term.js';
import type { Derivation } from '../../olap/outline/derivation.js';
import { codeColumns, type Outline } from '../../olap/outline/outline.js';
import { sameTerms } from '../../sql/same-terms.js';
import type { Sql } from '../../sql/text.js';
import { Population } from './population.js';

/** A relation `(cell, s, p, o, d0, d1, …)`. A triple that is in both modules of a cell comes once. */
export function statementsOf(quads: Sql, { cube, cells }: Outline): Sql {
  return `(SELECT DISTINCT cell, s, p, o ${codeColumns(cube)} FROM ${quads}
    JOIN (SELECT *, explode(array(asserted, inferred)) AS module FROM ${cells}) ON ${sameTerms(['g', 'module'])})`;
}

/** A unit is the subject, the cell and the value, with spaces between. The table has the value as `t`. */
export function statementPopulation(
  property: Term,
  outline: Outline,
  derivation: Derivation,
): Promise<Population> {
  const entries = `SELECT concat_ws(' ', s, cell, o) AS unit, o AS t ${codeColumns(outline.cube)}
    FROM ${statementsOf(derivation.snapshot.quads([property]), outline)}`;
  return derivation.once(['statements', property], () => Population.of(entries, derivation));
}

export const subjectOf = (unit: string): Term => unit.split(' ', 1)[0];
