import { findLevels } from '../../../olap/cube/names/names.js';
import { TargetCells } from '../../../olap/cube/merge/target-cells.js';
import { findTargets } from '../../../olap/cube/merge/targets.js';
import {
  aggregatesOf,
  connectedValues,
  propertiesOf,
  secondHalf,
} from '../../../olap/operators/roll-up.js';
import { summarize } from '../../table/summarize.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { descriptionOf, sparkCube } from '../description.js';
import type { Merged } from '../graph/aggregates/context.js';
import type { ParametersOf, Phase } from '../operator.js';
import { table } from '../tables.js';
import { aggregate } from './aggregate.js';
import { connect } from './connect.js';
import { groupByProperties } from './group-by-properties.js';
import { merge } from './merge.js';
import { replaceByGrouping } from './replace-by-grouping.js';

type Parameters = ParametersOf<'roll-up'>;

export const mergeForRollUp: Phase<Parameters> = async (step, snapshot, workspace, run) => {
  const aggregates = aggregatesOf(
    step,
    await descriptionOf(snapshot, workspace),
    snapshot.predicates,
  );
  return merge(step, snapshot, workspace, run, [
    ...propertiesOf(aggregates),
    ...connectedValues(step),
  ]);
};

export const abstractMerged: Phase<Parameters> = async (given, snapshot, workspace, run) => {
  if (!given.abstraction) return summarize(snapshot, workspace, run);
  const step = { ...secondHalf(given)!, merged: await mergeOf(given, run.source, workspace) };
  switch (step.operator) {
    case 'replace-by-grouping':
      return replaceByGrouping(step, snapshot, workspace, run);
    case 'group-by-properties':
      return groupByProperties(step, snapshot, workspace, run);
    case 'aggregate':
      return aggregate(step, snapshot, workspace, run);
    case 'connect':
      return connect(step, snapshot, workspace, run);
  }
};

async function mergeOf(
  step: Parameters,
  source: SparkSnapshot,
  workspace: Workspace,
): Promise<Merged> {
  const cube = await sparkCube(source, workspace);
  const targets = findTargets(cube, findLevels(cube, step.levels, 'levels'));
  const { sources, ofCells, moved } = targets;
  const dictionary = cube.snapshot.dictionary.fork();
  const cells = new TargetCells(cube, targets, dictionary);
  const moves = Array.from(moved).flatMap((cell) => {
    const own = ofCells.rows.subarray(ofCells.starts[cell], ofCells.starts[cell + 1]);
    return Array.from(own, (target) => [
      cube.term(cube.cells[cell]),
      cube.asserted.term(cell),
      dictionary.term(cells.module(target, 'asserted')),
      sources.starts[target + 1] - sources.starts[target],
      own.length,
    ]);
  });
  return {
    source,
    moves: await table(['cell', 'source', 'target', 'sources', 'targets'], moves, workspace),
    hasSeveralTargets: moves.length > moved.length,
    isIntersection: step.method === 'intersection',
  };
}
