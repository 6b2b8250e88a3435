import { leftBehind } from '../../../olap/cube/merge/left-behind.js';
import { MODULE_KINDS } from '../../../olap/cube/module-ids.js';
import { findLevels } from '../../../olap/cube/names/names.js';
import { TargetCells } from '../../../olap/cube/merge/target-cells.js';
import { findTargets } from '../../../olap/cube/merge/targets.js';
import { ckr, META_GRAPHS } from '../../../olap/cube/vocabulary.js';
import { lostByIntersection } from '../../../olap/network/messages.js';
import type { Term } from '../../../rdf/term.js';
import { NO_IDS } from '../../../runtime/memory/buffers.js';
import { list } from '../../sql/text.js';
import type { Change } from '../../warehouse/change.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { sparkCube } from '../description.js';
import { mentioning } from '../forget.js';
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
  if (step.method === 'intersection') lostByIntersection(snapshot.predicates).forEach(run.warn);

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
  const onRepeats = async (predicates: Term[]) => {
    const unattended = predicates.filter((predicate) => !aggregated.includes(predicate));
    if (step.method === 'union') await warnOfEqualNumbers(meeting, unattended, run, workspace);
  };

  const modules = await table(['source', 'target', 'sources'], moves, workspace);
  const newCells = `SELECT * FROM ${await table(['s', 'p', 'o', 'g'], created, workspace)}`;
  const isOld = await mentioning(cube, targets.moved, NO_IDS, workspace);
  const inAll = 'GROUP BY s, p, o, g, sources HAVING count(*) = sources';
  const arriving = `SELECT s, p, o, g FROM (
      SELECT /*+ BROADCAST(moves) */ s, p, o, target AS g, CAST(sources AS INT) AS sources
      FROM ${snapshot.quads()} quads JOIN ${modules} moves ON quads.g = source
    ) ${step.method === 'intersection' ? inAll : ''}`;

  const leaving = new Set([...moves.map(([source]) => source), ...META_GRAPHS]);
  // A graph that quads both leave and enter cannot just be given another name.
  if (moves.some(([, target]) => leaving.has(target))) {
    await onRepeats([...snapshot.predicates.keys()]);
    const isLeaving = `g IN (SELECT source FROM ${modules})`;
    const removedIf = `${isLeaving} OR g IN ${list(META_GRAPHS)} AND (${isOld})`;
    return { removedIf, added: unionAll([arriving, newCells]) };
  }
  const predicates = [...new Set(created.map(([, predicate]) => predicate))];
  const added = created.length > 0 ? { quads: newCells, predicates } : undefined;
  const edited = { graphs: META_GRAPHS, removedIf: isOld, added };
  const renamed = new Map<Term, Term[]>(moves.map(([source]) => [source, []]));
  if (step.method === 'intersection')
    return { graphs: { moves: renamed, edited }, added: arriving };
  for (const [source, target] of moves) renamed.get(source)!.push(target);
  return { graphs: { moves: renamed, edited, onRepeats } };
}
