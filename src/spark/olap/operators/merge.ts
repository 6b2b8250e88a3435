import { leftBehind } from '../../../olap/cube/merge/left-behind.js';
import { MODULE_KINDS } from '../../../olap/cube/module-ids.js';
import { findLevels } from '../../../olap/cube/names/names.js';
import { TargetCells } from '../../../olap/cube/merge/target-cells.js';
import { findTargets } from '../../../olap/cube/merge/targets.js';
import { ckr } from '../../../olap/cube/vocabulary.js';
import type { Term } from '../../../rdf/term.js';
import { NO_IDS } from '../../../runtime/memory/buffers.js';
import type { Change } from '../../warehouse/change.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { sparkCube } from '../description.js';
import { forgotten } from '../forget.js';
import type { ParametersOf, StepRun } from '../operator.js';
import { table, unionAll } from '../tables.js';
import { warnOfEqualNumbers } from '../warnings.js';

/** `aggregated` are the properties whose equal values the caller takes care of, so that they need no warning. */
export async function merge(
  step: ParametersOf<'merge'>,
  snapshot: SparkSnapshot,
  workspace: Workspace,
  run: StepRun,
  aggregated: readonly Term[] = [],
): Promise<Change> {
  const cube = await sparkCube(snapshot, workspace);
  const levels = findLevels(cube, step.levels, 'levels');
  const targets = findTargets(cube, levels);
  for (const warning of leftBehind(cube, levels, targets)) run.warn(warning);
  if (targets.count === 0) return {};

  const dictionary = cube.snapshot.dictionary.fork();
  const cells = new TargetCells(cube, targets, dictionary);
  const created: Term[][] = [];
  const moves: [source: Term, target: Term, sources: number][] = [];
  const meeting: Term[][] = [];
  const { starts, rows } = targets.sources;
  for (let target = 0; target < targets.count; target++) {
    cells.create(target, (...triple) => created.push([...dictionary.terms(triple), ckr.global]));
    const sources = rows.subarray(starts[target], starts[target + 1]);
    for (const kind of MODULE_KINDS) {
      const module = dictionary.term(cells.module(target, kind));
      for (const source of sources) moves.push([cube[kind].term(source), module, sources.length]);
      if (kind !== 'asserted') continue;
      meeting.push([module, module]);
      for (const source of sources) meeting.push([cube.asserted.term(source), module]);
    }
  }
  if (step.method === 'union') await warnOfEqualNumbers(meeting, aggregated, run, workspace);

  const moved = `SELECT /*+ BROADCAST(moves) */ s, p, o, target AS g, CAST(sources AS INT) AS sources
    FROM ${snapshot.quads()} quads
    JOIN ${await table(['source', 'target', 'sources'], moves, workspace)} moves ON quads.g = source`;
  const inAll = 'GROUP BY s, p, o, g, sources HAVING count(*) = sources';
  return {
    removedIf: await forgotten(cube, targets.moved, NO_IDS, workspace),
    added: unionAll([
      `SELECT s, p, o, g FROM (${moved}) ${step.method === 'intersection' ? inAll : ''}`,
      `SELECT * FROM ${await table(['s', 'p', 'o', 'g'], created, workspace)}`,
    ]),
  };
}
