/** How far a change to some graphs reaches into the result of a phase, for the operators that work cell by cell. */
import type { Term } from '../../rdf/term.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { cubeOf, type Cube } from '../cube/cube.js';
import { TargetCells } from '../cube/merge/target-cells.js';
import { findTargets } from '../cube/merge/targets.js';
import { MODULE_KINDS } from '../cube/module-ids.js';
import { findLevels } from '../cube/names/names.js';
import { isDefined } from '../definition/stored.js';
import { givenAggregates, type AggregatingStep } from '../graph/aggregates/parameters.js';
import { PARTIAL_START } from '../graph/aggregates/stored-partials.js';
import { conditionsOf, type SelectionParameters } from '../graph/selection.js';
import type { Step } from '../job.js';
import { secondHalf } from '../operators/roll-up.js';
import { phasesOf, type Phase } from '../run-step.js';

/** Besides what is listed here, every phase reads the global knowledge. */
export interface Reach {
  /** The graphs of the result that may differ. */
  writes: number[];
  /** The other graphs that those depend on. */
  reads: number[];
  /** The predicates whose triples those depend on in whichever graph. */
  everywhere: Term[];
}

/**
 * `changed` are named graphs other than the meta graphs. Undefined if any part of the result may differ.
 * `dictionary` is a fork, and takes the names of modules that are yet to be made.
 */
export function reachOf(
  snapshot: Snapshot,
  { step, pass }: Phase,
  changed: number[],
  dictionary: Dictionary,
): Reach | undefined {
  const alone: Reach = { writes: changed, reads: [], everywhere: [] };
  const inherited = (everywhere: Term[]) => ({
    ...byInheritance(cubeOf(snapshot), changed, dictionary),
    everywhere,
  });
  switch (step.operator) {
    case 'slice-dice':
      return alone;
    case 'merge':
      return byMerging(cubeOf(snapshot), step, changed, dictionary);
    case 'infer':
      // A user's rule may invent terms, which need not come out alike on an excerpt.
      if (Reflect.get(step, 'construct')) return undefined;
      // The passes before the last close the global knowledge.
      return pass < phasesOf(step).length - 1 ? alone : inherited([]);
    case 'reify':
    case 'pivot':
      return inherited(lookedUpEverywhere(step));
    case 'aggregate':
    case 'replace-by-grouping':
    case 'group-by-properties':
      return abstractsByCell(snapshot, step) ? inherited(lookedUpEverywhere(step)) : undefined;
    case 'roll-up': {
      const second = secondHalf(step);
      if (!second || second.operator === 'connect' || !abstractsByCell(snapshot, second))
        return undefined;
      if (pass === 0) return byMerging(cubeOf(snapshot), step, changed, dictionary);
      // A group's own values are aggregated even where it has no individuals.
      const hasGroups = 'groupingProperty' in second && givenAggregates(second).length > 0;
      return inherited([
        ...lookedUpEverywhere(second),
        ...(hasGroups ? [second.groupingProperty] : []),
      ]);
    }
    default:
      return undefined;
  }
}

function lookedUpEverywhere(
  step: SelectionParameters & { groupingProperty?: Term; groupingProperties?: Term[] },
): Term[] {
  if (step.lookup === 'knowledge') return [];
  const grouping = step.groupingProperty ? [step.groupingProperty] : step.groupingProperties;
  return [...conditionsOf(step).map(({ property }) => property), ...(grouping ?? [])];
}

/**
 * In a defined cube an abstraction also writes to the meta graph. And what becomes of earlier results
 * depends on whether any graph at all has the aggregated property. An edge's states depend on which
 * other graphs have it.
 */
function abstractsByCell(snapshot: Snapshot, step: AggregatingStep): boolean {
  if (step.weights) return false;
  const results = givenAggregates(step).map(({ as }) => as);
  const isEarlierResult = (name: Term) => name.startsWith(PARTIAL_START) || results.includes(name);
  const predicates = snapshot.dictionary.terms([...snapshot.tensor.predicates]);
  return !isDefined(snapshot) && !predicates.some(isEarlierResult);
}

/** A change is known to the cells below it, each of which knows all the cells above it. */
function byInheritance(cube: Cube, changed: number[], dictionary: Dictionary) {
  const owners = ownersOf(cube, changed);
  const membersBelow = cube.dimensions.map(({ coordinates }) =>
    cube.hierarchy.descendants(Array.from(owners, (cell) => coordinates[cell])),
  );
  const [below, above] = [new Set<number>(), new Set<number>()];
  for (const cell of owners.size > 0 ? cube.cellsAmong(membersBelow) : []) {
    const covering = cube.covering(cell);
    if (!covering.some((other) => owners.has(other))) continue;
    below.add(cell);
    for (const other of covering) above.add(other);
  }
  return {
    writes: [...changed, ...modulesOf(cube, below, dictionary)],
    reads: modulesOf(cube, above, dictionary),
  };
}

/** A change goes into its cell's targets, each of which is made of all its sources. */
function byMerging(
  cube: Cube,
  { levels }: Pick<Step & { operator: 'merge' }, 'levels'>,
  changed: number[],
  dictionary: Dictionary,
): Reach {
  const targets = findTargets(cube, findLevels(cube, levels, 'levels'));
  const cells = new TargetCells(cube, targets, dictionary);
  const { starts, rows } = targets.sources;
  const owners = ownersOf(cube, changed);
  const [writes, sources] = [[...changed], new Set<number>()];
  for (let target = 0; target < targets.count; target++) {
    const own = rows.subarray(starts[target], starts[target + 1]);
    if (!owners.has(cells.known[target]) && !own.some((cell) => owners.has(cell))) continue;
    writes.push(...MODULE_KINDS.map((kind) => cells.module(target, kind)));
    for (const cell of own) sources.add(cell);
  }
  return { writes, reads: modulesOf(cube, sources, dictionary), everywhere: [] };
}

function ownersOf(cube: Cube, graphs: number[]): Set<number> {
  return new Set(graphs.map((graph) => cube.ownerOf(graph)).filter((cell) => cell !== ABSENT));
}

function modulesOf(cube: Cube, cells: Set<number>, dictionary: Dictionary): number[] {
  return [...cells].flatMap((cell) =>
    MODULE_KINDS.map((kind) => dictionary.intern(cube[kind].term(cell))),
  );
}
