/** A measure whose graph pattern is matched in each cell's knowledge. */
import type { Term } from '../../rdf/term.js';
import {
  isVariable,
  type Expression,
  type Path,
  type Pattern,
  type Query,
} from '../../sparql/algebra/algebra.js';
import { TEXT_QUERY } from '../../sparql/algebra/text-predicates.js';
import { childrenOf } from '../../sparql/algebra/variables.js';
import { columnOf } from '../../sparql/batch.js';
import { Execution } from '../../sparql/execution.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, mapIds, newIds, rowsPassing } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { Cube } from '../cube/cube.js';
import { instancesOf } from '../cube/instances.js';
import { metaGraphs } from '../cube/meta-graphs.js';
import { predicatesOf } from '../definition/facts.js';
import { evaluate } from '../definition/measure-values.js';
import { addInBlocks, listAt, listsOfPairs, type Lists } from '../rows/lists.js';
import { IdSet } from '../rows/id-set.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import { Coded } from '../tallies/coded.js';
import { Counts } from '../tallies/moments.js';
import { tallyValues } from '../tallies/tally-values.js';
import type { Pairs, Tally } from '../tallies/tally.js';
import { classMatchedBy, instancesInContexts } from './facts/class-instances.js';
import type { PlannedMeasure } from './planning/plan-measures.js';
import { Population } from './facts/population.js';

export type PatternMeasure = Extract<PlannedMeasure, { kind: 'pattern' }>;

/** The units are the cells in which the pattern holds. */
export function measurePattern(cube: Cube, measure: PatternMeasure, chosen: Uint32Array) {
  const { query, value, per } = measure;
  const { variables } = query.pattern;
  const dictionary = cube.snapshot.dictionary.fork();
  const { solutions, held, contextOf, owners, numbers, contextCount } = matchInCells(
    cube,
    query,
    chosen,
    dictionary,
  );
  const holding = rowsPassing(chosen.length, (i) => listAt(held, contextOf[i]).length > 0);
  const [population, units] = [
    new Population(cube, gather(chosen, holding)),
    gather(contextOf, holding),
  ];

  const columns = variables.map((_, slot) => solutions.column(slot));
  const nameOf = (i: number) =>
    `the solution ${variables.map((name, slot) => `${name} = ${columns[slot][i] ? dictionary.term(columns[slot][i]) : 'UNDEF'}`).join(', ')}`;
  const values =
    value &&
    Coded.of({ ids: evaluate(value, variables, columns, solutions.size, dictionary) }, dictionary);
  const ofSolutions = values
    ? tallyValues(measure.function, values, nameOf, per === 'cell' ? holding.length : 1)
    : new Counts();
  if (per === 'solution') {
    return {
      population,
      values,
      tally: ofCells(units, (pairs) =>
        ofSolutions.combine(distinctSolutions(held, solutions.size, pairs)),
      ),
      overlaps: true as const,
    };
  }
  const ofContexts = ofSolutions.combine({
    items: numbers.map((number) => number - 1),
    groups: owners,
    count: contextCount,
  });
  return { population, values, tally: ofCells(units, (pairs) => ofContexts.combine(pairs)) };
}

/** `held` has each context's solutions, and `contextOf` each chosen cell's context. */
export function matchInCells(
  cube: Cube,
  query: Query,
  chosen: Uint32Array,
  dictionary: Dictionary,
) {
  const { variables } = query.pattern;
  const type = classMatchedBy(query);
  const stated = type ? instancesOf(cube.snapshot, type) : undefined;
  const matters = stated
    ? isAmong(cube.snapshot, stated.graphs)
    : graphsThatMatter(cube.snapshot, query.pattern);
  const { contextOf, contexts } = contextsOf(cube, matters, chosen);

  // A solution's number is the same in all contexts, and counts from 1.
  const solutions = new TupleIndex(Math.max(1, variables.length));
  const [owners, numbers] = [new IdList(), new IdList()];
  if (stated) {
    const found = instancesInContexts(stated, contexts);
    owners.append(found.owners);
    numbers.append(mapIds(addInBlocks([found.nodes], solutions), (number) => number + 1));
  } else {
    contexts.forEach((defaultGraphs, context) => {
      const execution = new Execution(cube.snapshot, query, { defaultGraphs, dictionary });
      for (const batch of execution.solutions()) {
        const columns = Array.from({ length: solutions.width }, (_, slot) => columnOf(batch, slot));
        for (const number of solutions.addAll(columns, batch.size)) {
          owners.push(context);
          numbers.push(number + 1);
        }
      }
    });
  }
  const held = listsOfPairs(owners.view(), numbers.view(), contexts.length);
  return {
    solutions,
    held,
    contextOf,
    owners: owners.view(),
    numbers: numbers.view(),
    contextCount: contexts.length,
  };
}

/** A tally of cells, each of which stands for its context. */
function ofCells(contexts: Uint32Array, combine: (pairs: Pairs) => Tally): Tally {
  return {
    combine: ({ items, groups, count }) =>
      combine({ items: items ? gather(contexts, items) : contexts, groups, count }),
    value: () => undefined,
  };
}

/** From contexts in groups to their solutions in those groups, each once. */
function distinctSolutions(
  held: Lists,
  solutionCount: number,
  { items, groups, count }: Pairs,
): Pairs {
  const index = new TupleIndex(2);
  index.addAll([items!, groups], groups.length);
  const { starts, rows } = groupRows(index.column(1), count);
  const contexts = gather(index.column(0), rows);
  const lastSeenIn = newIds(solutionCount + 1);
  const [solutions, owners] = [new IdList(), new IdList()];
  for (let group = 0; group < count; group++) {
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      if ((at & 0xff) === 0) checkBudget();
      const numbers = listAt(held, contexts[at]);
      for (let i = 0; i < numbers.length; i++) {
        if (lastSeenIn[numbers[i]] === group + 1) continue;
        lastSeenIn[numbers[i]] = group + 1;
        solutions.push(numbers[i] - 1);
        owners.push(group);
      }
    }
  }
  return { items: solutions.view(), groups: owners.view(), count };
}

/** Cells whose knowledge has the same graphs that matter to the pattern are one context, matched once. */
function contextsOf(cube: Cube, matters: (graph: number) => boolean, cells: Uint32Array) {
  const global = [DEFAULT_GRAPH, ...metaGraphs(cube.snapshot)].filter(matters);
  const [asserted, inferred] = [cube.asserted.graphs, cube.inferred.graphs];
  const hasModules = asserted.some(matters) || inferred.some(matters);
  const numbers = new Map<string, number>();
  const contexts: number[][] = [];
  const contextOf = newIds(cells.length);
  for (let i = 0; i < cells.length; i++) {
    checkBudget();
    const modules = hasModules
      ? cube
          .covering(cells[i])
          .flatMap((cell) => [asserted[cell], inferred[cell]])
          .filter(matters)
      : [];
    const key = modules.join();
    if (!numbers.has(key)) numbers.set(key, contexts.push([...global, ...modules]) - 1);
    contextOf[i] = numbers.get(key)!;
  }
  return { contextOf, contexts };
}

function isAmong(snapshot: Snapshot, graphs: Uint32Array): (graph: number) => boolean {
  const set = new IdSet(snapshot);
  for (let i = 0; i < graphs.length; i++) set.add(graphs[i]);
  return (graph) => graph !== ABSENT && set.has(graph);
}

function graphsThatMatter(snapshot: Snapshot, pattern: Pattern): (graph: number) => boolean {
  const { dictionary, tensor } = snapshot;
  const predicates = predicatesIn(pattern);
  if (!predicates) return (graph) => graph !== ABSENT && tensor.graphSize(graph) > 0;
  const having = new IdSet(snapshot);
  for (const predicate of new Set(predicates)) {
    for (const { graphs } of batchesOf(tensor.slice(dictionary.find(predicate)), WHOLE)) {
      for (let row = 0; row < graphs.length; row++) having.add(graphs[row]);
    }
  }
  return (graph) => graph !== ABSENT && having.has(graph);
}

/** Undefined if triples of any predicate may bear on the solutions. */
export function predicatesIn(node: Pattern | Expression): Term[] | undefined {
  if (node.type === 'bgp') {
    const own = node.triples.map(({ predicate }) => predicate);
    return own.some(isVariable) || own.includes(TEXT_QUERY) ? undefined : own;
  }
  if (node.type === 'path') {
    const isAnchored = !isVariable(node.subject) || !isVariable(node.object);
    return readsAll(node.path, isAnchored) ? undefined : predicatesOf(node.path);
  }
  const below = childrenOf(node).map(predicatesIn);
  return below.includes(undefined) ? undefined : below.flatMap((own) => own!);
}

/** Between two variables, a path of no length holds of every node. */
function readsAll(path: Path, isAnchored: boolean): boolean {
  if (path.type === 'link' || path.type === 'negated') return path.type === 'negated';
  if (!isAnchored && (path.type === 'zero-or-more' || path.type === 'zero-or-one')) return true;
  return ('paths' in path ? path.paths : [path.path]).some((part) => readsAll(part, isAnchored));
}
