/**
 * Power iteration. Steps are taken ahead, as far as the basis reaches, and one statement then measures
 * how far each moved the ranks. Those past the end, or past the end of draining, are dropped.
 */
import type { Step } from '../../olap/job.js';
import { toleranceOfCells } from '../../olap/operators/pagerank.js';
import type { Change } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { edgesIn, moduleOfNode, numbered } from './edges.js';
import { doubleTerm, quadsOf } from './node-values.js';
import { evenly, mix, mixtureSql, passedOn, RankBasis, type Mixture } from './rank-basis.js';
import { RankCourse } from './rank-course.js';

export async function pagerank(
  step: Extract<Step, { operator: 'pagerank' }>,
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Change> {
  const graph = await numbered(await edgesIn(step, snapshot, workspace), workspace);
  let basis = await RankBasis.of(graph, workspace);
  if (basis.sum(evenly(1)) === 0) return {};

  const { damping, tolerance, per } = step;
  const course = new RankCourse(
    damping,
    per ? toleranceOfCells(tolerance, damping, basis.sum(evenly(1))) : tolerance,
  );
  let ranks: Mixture = new Map();
  while (!course.settled) {
    if (!passedOn(ranks)) [basis, ranks] = await basis.from(ranks);
    const { draining } = course;
    const ahead = [...stepsFrom(ranks, basis, course)];
    const norms = await basis.norms(ahead.map(({ movement }) => movement));
    for (let i = 0; i < ahead.length && !course.settled && course.draining === draining; i++) {
      ranks = ahead[i].ranks;
      course.conclude(norms[i] / basis.sum(ranks));
    }
  }
  const scaled = per ? `value / sum(value) OVER (PARTITION BY ${moduleOfNode('term')})` : 'value';
  const values = `
    SELECT term, ${doubleTerm('value')} AS value FROM (
      SELECT term, ${scaled} AS value
      FROM (SELECT node, ${mixtureSql(ranks)} AS value FROM ${basis.view}) JOIN ${graph.nodes} USING (node))`;
  return { added: quadsOf(step, values) };
}

function* stepsFrom(
  ranks: Mixture,
  basis: RankBasis,
  { damping, draining }: RankCourse,
): Generator<{ ranks: Mixture; movement: Mixture }> {
  const nodes = basis.sum(evenly(1));
  for (let passed = passedOn(ranks); passed; passed = passedOn(ranks)) {
    const scale = draining ? 1 : 1 / basis.sum(ranks);
    // What no edge passes on is spread over all nodes: the undamped share, and that of nodes without out-edges.
    const spread = draining ? 1 : Math.max(0, 1 - damping * scale * basis.sum(passed));
    const due = mix([damping * scale, passed], [spread, evenly(1 / nodes)]);
    const movement = mix([1, due], [-scale, ranks]);
    // Undamped, rank could go round a cycle for ever. Holding half of it back leads to the same ranks.
    ranks = damping === 1 && !draining ? mix([0.5, due], [scale / 2, ranks]) : due;
    yield { ranks, movement };
  }
}
