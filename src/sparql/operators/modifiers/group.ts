import { repeat, sequence } from '../../../runtime/memory/buffers.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Aggregate, Variable } from '../../algebra/algebra.js';
import { expressionVariables } from '../../algebra/variables.js';
import { columnOf, inBatches, type Batch } from '../../batch.js';
import { isVolatile } from '../../planner/conditions.js';
import type { StepOf } from '../../planner/plan.js';
import type { Adopt } from '../../parallel/coordinator.js';
import { compileAggregate, type Running } from './aggregate.js';
import type { Live, Operator, Runtime } from '../operator.js';
import { WEIGHT } from './weights.js';

/** What a helper has made of its solutions: its groups' keys, and each aggregate's state. */
interface PartialGroups {
  size: number;
  keys: Uint32Array[];
  states: unknown[];
}

/** Hash aggregation. Only the groups are kept, never their solutions. */
export function group(
  { plan, keys, aggregates, gathers, isLocal }: StepOf<'group'>,
  _live: Live,
  runtime: Runtime,
): Operator {
  const { parallel } = runtime;
  const isWeighed = aggregates.every(
    ({ name, expression }) => name !== 'group_concat' && !(expression && isVolatile(expression)),
  );
  const reads = [...keys, ...aggregates.flatMap(variablesOf), ...(isWeighed ? [WEIGHT] : [])];
  const inner = runtime.compile(plan, new Set(reads));
  const [weightSlot, ...keySlots] = runtime.slots([WEIGHT, ...keys]);
  const starters = aggregates.map((aggregate) => compileAggregate(aggregate, runtime));
  const begin = () =>
    new Groups(
      keySlots,
      weightSlot,
      starters.map((start) => start()),
    );

  function solutionsOf({ size, keys, running }: Groups, seed: Batch): Iterable<Batch> {
    const columns = seed.columns.map((parameter) => parameter && repeat(parameter[0], size));
    keys.forEach((column, i) => (columns[keySlots[i]] = column));
    aggregates.forEach(
      ({ variable }, i) => (columns[runtime.slot(variable)] = running[i].finish(size)),
    );
    return inBatches({ size, columns }, runtime.batchSize);
  }

  function* aggregateAll(seed: Batch): Generator<Batch> {
    let groups = begin();
    let part: number | undefined;
    for (const batch of inner.run([seed])) {
      if (isLocal && part !== parallel.current) {
        yield* solutionsOf(groups, seed);
        [groups, part] = [begin(), parallel.current];
      }
      groups.add(batch);
    }
    if (gathers && parallel.isHelper) return parallel.contribute(groups.partial);
    for (const [partial, adopt] of gathers ? parallel.contributions<PartialGroups>(true) : [])
      groups.merge(partial, adopt);
    yield* solutionsOf(groups, seed);
  }

  return {
    reads: inner.reads,
    *run(input) {
      for (const seed of input) yield* aggregateAll(seed);
    },
  };
}

function variablesOf({ expression, over = [] }: Aggregate): Variable[] {
  return expression ? [...expressionVariables(expression)] : over;
}

class Groups {
  /** Absent without keys. There is one group then, even of no solutions. */
  private readonly index: TupleIndex | undefined;

  constructor(
    private readonly keySlots: number[],
    private readonly weightSlot: number,
    readonly running: Running[],
  ) {
    this.index = keySlots.length > 0 ? new TupleIndex(keySlots.length) : undefined;
  }

  get size(): number {
    return this.index?.size ?? 1;
  }

  get keys(): Uint32Array[] {
    return this.keySlots.map((_, i) => this.index!.column(i));
  }

  get partial(): PartialGroups {
    const { size, keys, running } = this;
    return { size, keys, states: running.map(({ state }) => state(size)) };
  }

  add(batch: Batch): void {
    const columns = this.keySlots.map((slot) => columnOf(batch, slot));
    const numbers = this.index?.addAll(columns, batch.size);
    for (const { feed } of this.running)
      feed(batch, numbers, this.size, batch.columns[this.weightSlot]);
  }

  merge({ size, keys, states }: PartialGroups, adopt: Adopt): void {
    const numbers = this.index?.addAll(keys.map(adopt), size) ?? sequence(1);
    this.running.forEach(({ merge }, i) => merge(states[i], numbers, this.size, adopt));
  }
}
