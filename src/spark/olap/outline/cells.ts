/** A cube's cells as a relation on the cluster. */
import { cubeOf } from '../../../olap/cube/cube.js';
import { MODULE_SUFFIXES } from '../../../olap/cube/modules.js';
import { ckr, META_GRAPHS, olap, TYPE } from '../../../olap/cube/vocabulary.js';
import { malformedCube } from '../../../olap/refusal.js';
import type { Term } from '../../../rdf/term.js';
import { isLiteralSql } from '../../expressions/term-parts.js';
import { list, text, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import { unionAll } from '../tables.js';
import type { Derivation } from './derivation.js';
import { embed, type Statement } from './embed.js';

/** A relation of the meta graphs' quads with these predicates. */
export const metaQuads = (snapshot: SparkSnapshot, predicates: Term[]): Sql =>
  `(SELECT * FROM ${snapshot.quads(predicates)} WHERE g IN ${list(META_GRAPHS)})`;

/** Each meta statement of a cell, with that `cell` and its other end as `value`. */
function aboutCells(snapshot: SparkSnapshot, dimensions: Term[]): Sql {
  const isBack = `p = ${text(ckr.closureOf)}`;
  return `(SELECT s, p, o, IF(${isBack}, o, s) AS cell, IF(${isBack}, s, o) AS value
    FROM ${metaQuads(snapshot, [TYPE, ckr.hasAssertedModule, ckr.closureOf, ...dimensions])}
    WHERE p <> ${text(TYPE)} OR o IN ${list([olap.Cell, ckr.Null])})`;
}

const withSuffix = (term: Sql, suffix: string): Sql =>
  `IF(endswith(${term}, '>'), concat(left(${term}, length(${term}) - 1), '${suffix}>'), concat(${term}, '${suffix}'))`;

/**
 * Gives a view of `(cell, asserted, inferred, m0, m1, …)`: its modules, and its member in each dimension.
 * `outline` has the statements that make the dimensions, for the words of a refusal.
 */
export async function readCells(
  dimensions: Term[],
  outline: Statement[],
  derivation: Derivation,
): Promise<string> {
  const { snapshot, workspace } = derivation;
  const properties = [ckr.hasAssertedModule, ckr.closureOf, ...dimensions];
  const valuesOf = (i: number) => `IF(p = ${text(properties[i])}, value, NULL)`;
  const isA = (type: Term) => `bool_or(p = ${text(TYPE)} AND o = ${text(type)})`;
  const [asserted, inferred] = MODULE_SUFFIXES.map(
    (suffix, i) => `coalesce(min(${valuesOf(i)}), ${withSuffix('cell', suffix)})`,
  );
  const members = dimensions.map((_, d) => `, min(${valuesOf(d + 2)}) AS m${d}`);
  const several = properties.map((_, i) => `NOT min(${valuesOf(i)}) <=> max(${valuesOf(i)})`);
  const cells = await workspace.materialize(`
    SELECT cell, ${asserted} AS asserted, ${inferred} AS inferred, ${several.join(' OR ')} AS has_several ${members.join('')}
    FROM ${aboutCells(snapshot, dimensions)} GROUP BY xxhash64(cell), cell
    HAVING (${isA(olap.Cell)} OR count(${valuesOf(0)}) > 0) AND NOT ${isA(ckr.Null)}`);
  await refuseMalformed(cells, dimensions, outline, derivation);
  return cells;
}

/** The cluster finds cells that are at fault, and the embedded reader says what is wrong with them. */
async function refuseMalformed(
  cells: string,
  dimensions: Term[],
  outline: Statement[],
  { snapshot, workspace }: Derivation,
): Promise<void> {
  const members = dimensions.map((_, d) => `m${d}`);
  const faults = [
    'has_several',
    ...members.map((member) => `${member} IS NULL`),
    ...['asserted', 'inferred'].map(
      (own) => `${own} IN ${list(META_GRAPHS)} OR ${isLiteralSql(own)}`,
    ),
  ];
  // No two cells may claim the same module, or the same coordinates.
  const claims = `array(asserted, inferred, concat_ws(' ', ${["''", ...members].join(', ')}))`;
  const [found] = await workspace.rows<{ first: Term; last: Term }>(
    `SELECT * FROM (${unionAll([
      `SELECT cell AS first, cell AS last FROM ${cells} WHERE ${faults.join(' OR ')}`,
      `SELECT min(cell), max(cell) FROM ${cells} LATERAL VIEW explode(${claims}) AS claim
        GROUP BY xxhash64(claim), claim HAVING count(*) > 1`,
    ])}) ORDER BY first, last LIMIT 1`,
  );
  if (!found) return;
  const statements = await workspace.rows<Statement>(
    `SELECT s, p, o FROM ${aboutCells(snapshot, dimensions)} WHERE cell IN ${list([found.first, found.last])}`,
  );
  cubeOf(embed([...outline, ...statements]));
  throw malformedCube(`a module of cell ${found.first} is also another module, or a meta graph`);
}
