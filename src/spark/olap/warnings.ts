/** The warnings that take a look at the quads. */
import { EQUAL_NUMBERS } from '../../olap/cube/merge/equal-numbers.js';
import { ANALYTICS, skipping } from '../../olap/cube/skipped-graphs.js';
import { TYPE, VALIDATION } from '../../olap/cube/vocabulary.js';
import type { WarningKind } from '../../olap/graph/aggregates/messages.js';
import { isDefined } from '../../olap/definition/stored.js';
import type { Step } from '../../olap/job.js';
import type { Term } from '../../rdf/term.js';
import { isNumberSql } from '../expressions/numbers/numbers.js';
import { isBlankSql, isTypedSql } from '../expressions/term-parts.js';
import type { Sql } from '../sql/text.js';
import { Census } from '../warehouse/census.js';
import type { Workspace } from '../workspace.js';
import { descriptionOf, GLOBAL_GRAPHS, modulesOf, sparkCube } from './description.js';
import type { StepRun } from './operator.js';
import { table, termSet } from './tables.js';

/** Warns if `cases`, a SELECT of the column `example`, has rows. */
export async function warnOf(
  kind: WarningKind,
  cases: Sql,
  workspace: Workspace,
  warn: StepRun['warn'],
): Promise<void> {
  const [{ count, example }] = await workspace.rows<{ count: number; example: string }>(
    `SELECT count(*) AS count, min(example) AS example FROM (${cases})`,
  );
  if (count > 0) warn({ ...kind, count, example });
}

export async function warnOfSkippedGraphs(
  step: Step,
  { source, warn }: StepRun,
  workspace: Workspace,
): Promise<void> {
  const kind = skipping(await descriptionOf(source, workspace), step);
  if (!kind) return;
  const cube = await sparkCube(source, workspace);
  const modules = Array.from(cube.cells, (_, cell) => modulesOf(cube, cell)).flat();
  const own = new Set([...GLOBAL_GRAPHS, ANALYTICS, VALIDATION, ...modules]);
  const census = Census.known(source);
  if (census && [...census.names].every((graph) => own.has(graph))) return;
  const graphs = `SELECT g AS example FROM (SELECT DISTINCT g FROM ${source.quads()})
    WHERE g NOT IN ${await termSet(own, workspace)}`;
  await warnOf(kind, graphs, workspace, warn);
}

/** `moves` pairs each asserted module with those it goes into, and that of a target's own cell with itself. */
export async function warnOfEqualNumbers(
  moves: Term[][],
  among: readonly Term[],
  { source, warn }: StepRun,
  workspace: Workspace,
): Promise<void> {
  const predicates = among.filter((one) => one !== TYPE);
  if (predicates.length === 0) return;
  const numbers = `(SELECT * FROM ${source.quads(predicates)} WHERE ${isTypedSql('o')} AND ${isNumberSql('o')})`;
  // A defined cube repeats a fact, with its type and its blank nodes, in each of its cells.
  const counted = isDefined(await descriptionOf(source, workspace))
    ? `(SELECT * FROM ${numbers} ANTI JOIN ${source.quads([TYPE])} USING (s, g) WHERE NOT ${isBlankSql('s')})`
    : numbers;
  const dropped = `SELECT concat_ws(' ', s, p, o) AS example FROM (
      SELECT /*+ BROADCAST(moves) */ s, p, o, count(*) AS times
      FROM ${counted} JOIN ${await table(['source', 'target'], moves, workspace)} moves ON g = source
      GROUP BY s, p, o, target HAVING times > 1
    ) LATERAL VIEW explode(sequence(2, times)) AS copy`;
  await warnOf(EQUAL_NUMBERS, dropped, workspace, warn);
}
