import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, repeat, rowsPassing } from '../../runtime/memory/buffers.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { isVariable, type Operand } from '../algebra/algebra.js';
import { leadsAbsentTermToItself } from '../algebra/path-automaton.js';
import { inBatches, pick, slotsOf, splitByBound, withColumn, type Batch } from '../batch.js';
import type { StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';
import { PathWalker } from './path-walker.js';

/** Input rows that each go with the nodes that a walk from `start` reached. */
type Walked = [rows: Iterable<number>, start: number, reached: Iterable<number>];

/** A path under `*`, `+` or `?`: https://www.w3.org/TR/sparql11-query/#PropertyPathPatterns */
export function path(step: StepOf<'path'>, live: Live, runtime: Runtime): Operator {
  const { subject, object, graph, parameters } = step;
  const walkers = [false, true].map((backward) => new PathWalker(step.path, backward, runtime));
  const graphSlot = graph.name && isVariable(graph.name) ? runtime.slot(graph.name) : undefined;
  const reads = [subject, object, graph.name ?? '', ...parameters.values()].filter(isVariable);
  const [readSlots, liveSlots] = [runtime.slots(reads), runtime.slots(live)];
  const scopeAt = ({ columns }: Batch, row: number) =>
    graphSlot === undefined ? graph.scope : GraphScope.of([columns[graphSlot]![row]]);
  /** Consecutive batches often start from the same node, and always if it is a constant. */
  let latest: { key: string; reached: TupleIndex } | undefined;

  const columnAt = (end: Operand, { size, columns }: Batch) =>
    isVariable(end) ? columns[runtime.slot(end)] : repeat(runtime.dictionary.intern(end), size);

  function isConstant(end: Operand, { columns }: Batch): boolean {
    const holder = isVariable(end) && parameters.get(end);
    return holder ? columns[runtime.slot(holder)] !== undefined : !isVariable(end);
  }

  /** Between two variables a path of no steps leads only from the graph's own nodes. */
  const allowsAbsentTerms = (batch: Batch) =>
    !step.isAnchored &&
    (isConstant(subject, batch) || isConstant(object, batch)) &&
    leadsAbsentTermToItself(step.path);

  /** Pairs each solution with the graphs in which the path may match for it. */
  function* withGraphs(batch: Batch, slot: number): Generator<Batch> {
    const [subjects, objects] = [columnAt(subject, batch), columnAt(object, batch)];
    // The end with more values is likely to have each of them in fewer graphs.
    const backward =
      objects !== undefined &&
      (!subjects || TupleIndex.of(objects).size > TupleIndex.of(subjects).size);
    const [starts, goals] = backward ? [objects, subjects] : [subjects, objects];
    const takesAbsentTerms = allowsAbsentTerms(batch);
    const isEverywhere = (row: number) =>
      !starts || (takesAbsentTerms && (!goals || goals[row] === starts[row]));
    const slots = slotsOf(batch);

    const local = rowsPassing(batch.size, (row) => !isEverywhere(row));
    if (starts && local.length > 0) {
      const walker = walkers[Number(backward)];
      const pairs = walker.graphsFrom(gather(starts, local), graph.scope, walker.matchesEmpty);
      const paired = pick(batch, gather(local, pairs.column(0)), slots);
      yield* inBatches(withColumn(paired, slot, pairs.column(1)), runtime.batchSize);
    }
    const rest = pick(batch, rowsPassing(batch.size, isEverywhere), slots);
    // Graph by graph, so that an EXISTS has its answer for all solutions after the first.
    for (const name of rest.size > 0 ? runtime.dataset.namedGraphs : []) {
      checkBudget();
      yield withColumn(rest, slot, repeat(name, rest.size));
    }
  }

  function* rowsByStart(batch: Batch, starts: Uint32Array): Generator<Uint32Array> {
    const keys = graphSlot === undefined ? [starts] : [starts, batch.columns[graphSlot]!];
    const tuples = new TupleIndex(keys.length);
    const groups = groupRows(tuples.addAll(keys, batch.size), tuples.size);
    for (let i = 0; i < tuples.size; i++)
      yield groups.rows.subarray(groups.starts[i], groups.starts[i + 1]);
  }

  function* fromBoundEnd(
    batch: Batch,
    backward: boolean,
    starts: Uint32Array,
    goals?: Uint32Array,
  ): Generator<Walked> {
    const walker = walkers[Number(backward)];
    const takesAbsentTerms = allowsAbsentTerms(batch);
    for (const rows of rowsByStart(batch, starts)) {
      const [start, scope] = [starts[rows[0]], scopeAt(batch, rows[0])];
      if (walker.matchesEmpty && !takesAbsentTerms && !walker.isNode(start, scope)) continue;
      const goal = rows.length === 1 ? goals?.[rows[0]] : undefined;
      const key = [backward, start, scope.only, goal].join();
      if (latest?.key !== key) latest = { key, reached: walker.reach(start, scope, goal) };
      const { reached } = latest;
      if (goals) yield [rows.filter((row) => reached.has(goals[row])), start, [0]];
      else yield [rows, start, reached.column()];
    }
  }

  function* fromEveryNode(batch: Batch): Generator<Walked> {
    const [walker] = walkers;
    for (const rows of rowsByStart(batch, repeat(0, batch.size))) {
      const scope = scopeAt(batch, rows[0]);
      for (const start of walker.starts(scope)) {
        if (subject !== object) yield [rows, start, walker.reach(start, scope).column()];
        else if (walker.reach(start, scope, start).has(start)) yield [rows, start, [start]];
      }
    }
  }

  function* join(batch: Batch): Generator<Batch> {
    const [subjects, objects] = [columnAt(subject, batch), columnAt(object, batch)];
    const backward =
      objects !== undefined &&
      (!subjects || TupleIndex.of(objects).size < TupleIndex.of(subjects).size);
    const [near, far] = backward ? [object, subject] : [subject, object];
    const [starts, goals] = backward ? [objects, subjects] : [subjects, objects];

    let [owners, nears, fars] = [new IdList(), new IdList(), new IdList()];
    const take = () => {
      checkBudget();
      const joined = pick(batch, owners.view(), liveSlots);
      if (!starts && isVariable(near)) joined.columns[runtime.slot(near)] = nears.view();
      if (!goals && isVariable(far)) joined.columns[runtime.slot(far)] = fars.view();
      [owners, nears, fars] = [new IdList(), new IdList(), new IdList()];
      return joined;
    };
    for (const [rows, start, reached] of starts
      ? fromBoundEnd(batch, backward, starts, goals)
      : fromEveryNode(batch)) {
      for (const row of rows) {
        for (const node of reached) {
          owners.push(row);
          nears.push(start);
          fars.push(node);
          if (owners.length === runtime.batchSize) yield take();
        }
      }
    }
    if (owners.length > 0) yield take();
  }

  return {
    reads,
    *run(input) {
      for (const batch of input) {
        for (const part of splitByBound(batch, readSlots)) {
          if (graphSlot === undefined || part.columns[graphSlot]) yield* join(part);
          else for (const paired of withGraphs(part, graphSlot)) yield* join(paired);
        }
      }
    },
  };
}
